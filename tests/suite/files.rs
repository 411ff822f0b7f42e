//! Output paths that are links, descriptors or protected files.
#![cfg(target_os = "linux")]

use crate::common::Shell;

#[test]
fn a_link_to_a_descriptor_is_written_through() {
    let shell = Shell::new();
    for descriptor in [1, 2, 7] {
        let write = "nqc export -n 1 --queens 1,1 --to chess -o link";
        let script = format!(
            "ln -sfn /proc/self/fd/{descriptor} link
            {{ echo before >&{descriptor}; {write}; {write}; echo after >&{descriptor}; }} {descriptor}> log
            test -L link"
        );
        shell.expect(0, &script);
        let log = shell.read("log");
        assert!(log.starts_with("before\n") && log.ends_with("after\n"), "{log}");
        assert_eq!(log.matches("a1").count(), 2, "{log}");
    }
    shell.refuses("ln -sfn /proc/self/fd/99 link; nqc solve -n 8 --evidence link", &["not open"]);
}

#[test]
fn a_dangling_link_is_followed_and_a_circle_refused() {
    let shell = Shell::new();
    shell.expect(0, "mkdir far; ln -s board.json far/second; ln -s far/second first");
    shell.expect(0, "nqc construct best -n 9 -o first && test -L first && test -L far/second");
    assert!(shell.read("far/board.json").contains("\"n\":9"));
    shell.refuses("ln -s self self; nqc construct best -n 9 -o self", &["circle"]);
}

#[test]
fn a_read_only_file_is_left_alone() {
    let shell = Shell::new();
    shell.write("kept", "precious");
    shell.expect(0, "chmod a-w kept; ln -s kept link");
    for command in [
        "construct best -n 9 -o kept",
        "solve -n 8 --evidence link",
        "threshold 8 --checkpoint kept",
    ] {
        shell.refuses(&format!("nqc {command}"), &["read-only"]);
    }
    assert_eq!(shell.read("kept"), "precious");
}

#[test]
fn a_picture_is_what_its_name_says() {
    let shell = Shell::new();
    shell.refuses("nqc render -n 8 -o figure.pdf", &["figure.pdf", ".svg or .png"]);
    shell.refuses("nqc scan 31..31 --plot figure.JPG", &[".svg or .png"]);
    assert_eq!(shell.expect(0, "ls").out, "");
    shell.expect(
        0,
        "nqc render -n 8 -o a.SVG && nqc render -n 8 -o a && cmp a a.SVG && grep -q '<svg' a",
    );
}

#[test]
fn a_file_system_that_cannot_sync_fails_no_run_but_a_failing_disk_does() {
    let shell = Shell::new();
    let refusal = "(int file) { errno = CAUSE; return -1; }\n";
    shell.write("shim.c", format!("#include <errno.h>\nint fsync{refusal}int fdatasync{refusal}"));
    for (cause, status) in [("ENOTSUP", 0), ("EINVAL", 0), ("ENOSYS", 0), ("EIO", 2)] {
        shell.expect(0, &format!("cc -shared -fPIC -DCAUSE={cause} shim.c -o shim.so"));
        for flag in ["checkpoint", "evidence"] {
            let run = format!("LD_PRELOAD=$PWD/shim.so nqc threshold 9 --{flag} {cause}.{flag}");
            shell.expect(status, &run);
        }
    }
    shell.expect(0, "nqc verify *.evidence");
}

#[test]
fn a_new_file_is_open_to_no_more_users_than_the_old_one() {
    let shell = Shell::new();
    // Only the superuser can make another user's file.
    let prepare = "echo notes > out; chmod 640 out; chown 4321:4322 out; stat -c '%a %u %g' out";
    let before = shell.expect(0, prepare).out;
    let after = "umask 0; nqc solve -n 8 --evidence out >&2; stat -c '%a %u %g' out out.old-1";
    assert_eq!(shell.expect(0, after).out, before.repeat(2));

    // Version 2, then for each entry its tag, rights and user: u::rw, u:4321:r, g::none, mask r, o::none.
    let acl =
        "0200000001000600ffffffff02000400e110000004000000ffffffff10000400ffffffff20000000ffffffff";
    let python = |code: &str| shell.run(&format!("python3 -c \"import os; {code}\"")).out;
    let set = |name, kind| {
        format!("os.setxattr('{name}', 'system.posix_acl_{kind}', bytes.fromhex('{acl}'))")
    };
    let has_acls = python(&format!("{}; print(1)", set("out", "access"))) == "1\n";
    if has_acls {
        shell.expect(0, "touch plain; nqc solve -n 9 --evidence out");
        assert_eq!(
            python("print(os.getxattr('out', 'system.posix_acl_access').hex())").trim(),
            acl
        );
        python(&set(".", "default"));
        shell.expect(0, "nqc solve -n 9 --evidence plain");
        assert_eq!(python("print('system.posix_acl_access' in os.listxattr('plain'))"), "False\n");
    }
}

#[test]
fn the_umask_holds_where_unnamed_files_ignore_it() {
    let shell = Shell::new();
    let script = "umask 027; nqc solve -n 8 --evidence new >&2; stat -c %a new";
    assert_eq!(shell.expect(0, script).out, "640\n");
    // The kernel's part cannot be undone here, so this looks at the mode that is asked for.
    let traced =
        shell.run("umask 077; strace -f -e trace=open,openat nqc solve -n 8 --evidence next");
    let mut unnamed = traced.err.lines().filter(|call| call.contains("O_TMPFILE"));
    assert!(unnamed.all(|call| call.contains("0600")), "{traced:?}");
}

#[test]
fn another_users_file_is_refused_before_the_work() {
    let shell = Shell::new();
    if shell.expect(0, "id -u").out != "0\n" {
        return;
    }
    let prepare = "chmod 777 .; cp $(command -v nqc) .; nqc threshold 8 --checkpoint private; chmod 600 private
        echo notes > readable; mkdir -m 1777 sticky; echo notes > sticky/shared; chmod 666 sticky/shared";
    shell.expect(0, prepare);
    for name in ["private", "readable", "sticky/shared"] {
        let command = format!(
            "setpriv --reuid 4321 --regid 4321 --clear-groups ./nqc first -n 400 --evidence {name}"
        );
        shell.refuses(&command, &["cannot write", name]);
    }
}
