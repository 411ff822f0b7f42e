fn main() -> std::process::ExitCode {
    queens_completion::run_command_line()
}
