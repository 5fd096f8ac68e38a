//! Time limits and signals. How soon they act is measured by the benchmark; here they must act.

use std::fs;
use std::process::Child;

use crate::common::Ran;
use crate::{call, folder_with, hard_dimacs, listing};

/// Waits for the end with stdin still open, so that the binary's read never returns.
fn wait_unfed(mut child: Child) -> Ran {
    let _stdin = child.stdin.take();
    Ran::from(child.wait_with_output().unwrap())
}

#[test]
fn a_time_limit_gives_unknown_in_each_format() {
    let folder = folder_with(&[("hard.cnf", &hard_dimacs())]);
    for (command, code, output) in [
        ("solve --proof proof", 0, "s UNKNOWN\n"),
        ("solve --format minisat", 0, "INDET\n"),
        (
            "solve --json --engine dpll",
            3,
            "{\"result\":\"unknown\"}\n",
        ),
        ("count", 3, "s UNKNOWN\n"),
        ("backbone", 3, "unknown\n"),
        ("explain", 3, "unknown\n"),
        ("equiv -e false", 3, "unknown\n"),
        ("models", 3, "incomplete\n"),
    ] {
        let limited = call(&format!("{command} hard.cnf --time-limit 0.05"));
        limited.in_folder(&folder).run().assert_answer(code, output);
    }
    assert_eq!(listing(&folder), ["hard.cnf"]);
}

#[test]
fn a_list_that_is_cut_short_has_whole_lines_and_says_so() {
    let ran = call("models -e 'exists i in 1..60: x[i]' --json --time-limit 0.1").run();
    let (models, last) = ran
        .stdout
        .trim_end()
        .rsplit_once('\n')
        .unwrap_or(("", ran.stdout.trim_end()));
    assert_eq!((ran.code, last), (3, r#"{"result":"incomplete"}"#));
    assert!(
        models
            .lines()
            .all(|line| line.matches(':').count() == 60 && line.ends_with('}'))
    );
}

#[test]
fn a_time_limit_ends_a_read_that_never_returns() {
    let folder = folder_with(&[("out", "old")]);
    let start = |arguments| call(arguments).in_folder(&folder).command.spawn().unwrap();
    wait_unfed(start("solve --time-limit 0.01")).assert_answer(3, "unknown\n");
    let converted = wait_unfed(start("cnf --time-limit 0.01 -o out"));
    assert!(
        converted.code == 3 && converted.stderr.contains("time limit"),
        "{converted:?}"
    );
    assert_eq!(listing(&folder), ["out"]);
    assert_eq!(
        fs::read_to_string(folder.path().join("out")).unwrap(),
        "old"
    );
}

#[test]
fn a_time_limit_ends_output_that_nobody_reads() {
    for command in ["models", "cnf", "solve"] {
        let arguments = format!("{command} -e 'exists i in 1..20000: x[i]' --time-limit 0.2");
        let mut child = call(&arguments).command.spawn().unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(3), "{command}");
    }
}

/// Runs a script in which `$0` is the binary.
#[cfg(unix)]
fn shell(script: &str, folder: &tempfile::TempDir) -> Ran {
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_tollens")]);
    Ran::from(shell.current_dir(folder).output().unwrap())
}

#[cfg(target_os = "linux")]
#[test]
fn running_out_of_memory_or_file_size_is_an_error_that_leaves_no_file() {
    let folder = folder_with(&[]);
    for (limit, size, words) in [
        ("-v 100000", 9_000_000, "out of memory"),
        ("-f 1", 1000, "too large"),
    ] {
        let script =
            format!(r#"ulimit {limit}; exec "$0" cnf -e 'exists i in 1..{size}: x[i]' -o out"#);
        shell(&script, &folder).assert_error(words);
        assert!(listing(&folder).is_empty());
    }
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[test]
#[ignore = "needs a C compiler"]
fn a_proof_that_is_slow_to_remove_cuts_no_answer_off() {
    let slow_disk = "#include <fcntl.h>\n#include <unistd.h>\n\
        int unlink(const char *path) { sleep(1); return unlinkat(AT_FDCWD, path, 0); }";
    let folder = folder_with(&[("hard.cnf", &hard_dimacs()), ("slow.c", slow_disk)]);
    let script = r#"cc -shared -fPIC slow.c -o slow.so &&
        LD_PRELOAD=./slow.so exec "$0" hard.cnf proof --time-limit 0.05"#;
    let ran = shell(script, &folder);
    ran.assert_answer(0, "s UNKNOWN\n");
    assert_eq!(ran.stderr, "");
    assert_eq!(listing(&folder), ["hard.cnf", "slow.c", "slow.so"]);
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[test]
fn a_hangup_stops_a_run_unless_it_is_ignored() {
    for (handling, answer) in [("default", "unknown\n"), ("ignore", "sat\na = true\n")] {
        let folder = folder_with(&[]);
        // Opening the pipe waits for the binary, which by then watches for signals.
        let script = format!(
            r#"mkfifo pipe; env --{handling}-signal=HUP "$0" solve pipe -o out &
            exec 3>pipe; kill -HUP $!
            if [ {handling} = ignore ]; then sleep 0.2; echo a >&3; exec 3>&-; fi
            wait; cat out"#
        );
        shell(&script, &folder).assert_answer(0, answer);
        assert_eq!(listing(&folder), ["out", "pipe"]);
    }
}
