//! `nqc completions` and `nqc man`

use crate::app::cli::output::{Done, Status, to_stdout};
use clap_mangen::Man;

/// Print a shell's completion script
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  nqc completions bash > ~/.local/share/bash-completion/completions/nqc"
)]
pub struct CompletionsArgs {
    /// The shell
    shell: clap_complete::Shell,
}

/// Print the man page
#[derive(clap::Args)]
#[command(after_help = "Example:\n  nqc man > ~/.local/share/man/man1/nqc.1")]
pub struct ManArgs {}

pub fn completions(args: CompletionsArgs, mut command: clap::Command) -> Done {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "nqc", &mut script);
    to_stdout(|out| out.write_all(&script)).map(|()| Status::Answered)
}

pub fn man(_: ManArgs, command: clap::Command) -> Done {
    to_stdout(|out| {
        let mut command = command.disable_help_subcommand(true);
        command.build();
        let page = Man::new(command.clone());
        page.render_title(out)?;
        page.render_name_section(out)?;
        page.render_synopsis_section(out)?;
        page.render_options_section(out)?;
        write_commands(out, &command)
    })
    .map(|()| Status::Answered)
}

/// One page holds every command, each as its own help text.
fn write_commands(out: &mut dyn std::io::Write, parent: &clap::Command) -> std::io::Result<()> {
    let verbatim = |text: String| {
        text.replace('\\', "\\e")
            .replace('-', "\\-")
            .replace("\n.", "\n\\&.")
            .replace("\n'", "\n\\&'")
    };
    if let Some(closing) = parent.get_after_help().filter(|_| parent.get_name() == "nqc") {
        writeln!(out, ".SH EXAMPLES\n.nf\n{}\n.fi", verbatim(closing.to_string()))?;
    }
    for command in parent.get_subcommands() {
        let name = command.get_bin_name().unwrap_or(command.get_name()).to_uppercase();
        writeln!(
            out,
            ".SH {name}\n.nf\n{}\n.fi",
            verbatim(command.clone().term_width(72).render_long_help().to_string())
        )?;
        write_commands(out, command)?;
    }
    Ok(())
}
