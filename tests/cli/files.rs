//! Files, pipes and terminals, also when they fail.

use std::fs;
use std::io::{BufRead, BufReader};

use crate::common::{Ran, tollens};
use crate::{call, folder_with, listing, run};

#[test]
fn what_is_no_input_gets_one_line() {
    let folder = folder_with(&[
        ("binary", "\0\x01\x02\0\0\x07"),
        ("f.smt2", "(set-logic QF_UF)\n"),
        ("soft-first.WCNF", "c 2022\n3 -1 0\nh 1 0\n"),
        ("stub.bz2", "BZh9"),
        ("empty.gz", ""),
    ]);
    for (file, words) in [
        (".", "directory"),
        ("gone.prop", "gone.prop"),
        ("binary", "binary data"),
        ("f.smt2", "SMT-LIB"),
        ("soft-first.WCNF", "WCNF (MaxSAT)"),
        ("stub.bz2", "cut off"),
        ("empty.gz", "cut off"),
    ] {
        for command in ["solve", "batch"] {
            let ran = call(command).arg(file).in_folder(&folder).run();
            ran.assert_error(words);
            assert_eq!(ran.stderr.lines().count(), 1, "{}", ran.stderr);
        }
    }
}

#[test]
fn hidden_characters_neither_stop_a_comment_nor_hide_in_a_name() {
    let text = "\"a\u{a0}b\" & !\"a b\" & \"c\u{200b}\"\n\u{feff}# a second file\n";
    let answer = "sat\n\"a\\u{a0}b\" = true\n\"a b\" = false\n\"c\\u{200b}\" = true\n";
    call("solve").stdin(text).run().assert_answer(0, answer);
}

#[test]
fn no_error_is_longer_than_a_screen() {
    let long = "y".repeat(10_000);
    for command in [
        "solve",
        "solve -e a -o",
        "solve -e a --engine",
        "solve -e a --grid",
        "solve -e a -D",
        "count -e a --project",
    ] {
        let ran = call(command).arg(&long).run();
        ran.assert_error("yyy");
        assert!(ran.stderr.len() < 1000, "{command}");
    }
}

#[test]
fn extensions_count_in_any_case() {
    let folder = folder_with(&[("A.CNF", "-1 0\n"), ("B.Boole", "a-b & !a-b")]);
    call("A.CNF")
        .in_folder(&folder)
        .run()
        .assert_answer(10, "s SATISFIABLE\nv -1 0\n");
    call("solve B.Boole")
        .in_folder(&folder)
        .run()
        .assert_answer(1, "unsat\n");
    run("solve -e 'c | p' --assume '!c'").assert_answer(0, "sat\nc = false\np = true\n");
}

#[test]
fn an_output_file_is_replaced_whole_or_not_at_all() {
    let folder = folder_with(&[("out", "old")]);
    let content = || fs::read_to_string(folder.path().join("out")).unwrap();
    call("solve -e 'a &' -o out")
        .in_folder(&folder)
        .run()
        .assert_error("1:");
    assert_eq!(content(), "old");
    call("solve -e a -o out")
        .in_folder(&folder)
        .run()
        .assert_answer(0, "");
    assert_eq!(content(), "sat\na = true\n");
    call("solve -e a -o missing/out")
        .in_folder(&folder)
        .run()
        .assert_error("cannot write missing");
    call("solve -e a -o .")
        .in_folder(&folder)
        .run()
        .assert_error("directory");
    assert_eq!(listing(&folder), ["out"]);
}

#[test]
fn no_output_goes_over_an_input_or_another_output() {
    let folder = folder_with(&[("a.prop", "a"), ("b.cnf", "1 0")]);
    let run = |arguments: &str| call(arguments).in_folder(&folder).run();
    run("cnf a.prop -o ./a.prop").assert_error("it is an input");
    run("solve a.prop --proof a.prop").assert_error("it is an input");
    run("batch a.prop --expect b.cnf -o b.cnf").assert_error("it is an input");
    run("solve a.prop --proof new -o ./new").assert_error("two outputs");
    run("a.prop b.cnf").assert_error("second input");
    let mut redirected = call("cnf -o a.prop").in_folder(&folder);
    redirected
        .command
        .stdin(fs::File::open(folder.path().join("a.prop")).unwrap());
    redirected.run().assert_error("it is an input");
    assert_eq!(listing(&folder), ["a.prop", "b.cnf"]);
    assert_eq!(
        fs::read_to_string(folder.path().join("a.prop")).unwrap(),
        "a"
    );
}

#[test]
fn a_closed_pipe_ends_an_endless_list_quietly() {
    let mut child = call("models -e 'exists i in 1..60: x[i]'")
        .command
        .spawn()
        .unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert!(first.unwrap().unwrap().starts_with("x[1] = "));
    let ran = Ran::from(child.wait_with_output().unwrap());
    assert_eq!((ran.code, &*ran.stderr), (0, ""));
}

#[test]
fn control_characters_never_come_out_raw() {
    let name = "\x1b[31m\u{9b}\x7f\x07";
    let dimacs = format!("c 1 x{name}\np cnf 1 1\n1 0\n");
    let commands = [
        "solve --format text",
        "solve --json",
        "solve --trace",
        "valid",
        "models",
        "models --json",
        "backbone",
        "explain --assume -1",
        "explain --assume -1 --json",
        "table",
        "table --format csv",
        "table --format markdown",
        "nnf",
        "cnf",
        "count --project x",
    ];
    let mut calls: Vec<_> = commands
        .iter()
        .map(|command| call(command).stdin(&dimacs))
        .collect();
    calls.extend([
        tollens(&["solve", name]),
        tollens(&["solve", "-e", name]),
        tollens(&["solve", "--engine", name]),
        tollens(&["solve", "-e", "a", "--grid", name]),
        tollens(&[
            "explain",
            "-e",
            &format!("\"l{name}\": a & // {name}\n!a; b"),
        ]),
    ]);
    for mut call in calls {
        // Colour is forced, or escapes would be stripped on their way to a pipe.
        call.command
            .env("CLICOLOR_FORCE", "1")
            .env_remove("NO_COLOR");
        let ran = call.run();
        let all = [&*ran.stdout, &*ran.stderr].concat();
        assert!(
            !all.contains(['\u{9b}', '\x7f', '\x07']) && !ran.stdout.contains('\x1b'),
            "{ran:?}"
        );
    }
    let json = call("solve --json").stdin(&dimacs).run().json();
    assert_eq!(json["model"][format!("x{name}")], true);
}

#[test]
fn colour_honours_no_color() {
    for (no_color, is_coloured) in [("", true), ("1", false)] {
        let mut call = call("solve -e 'a &'");
        call.command
            .env("CLICOLOR_FORCE", "1")
            .env("NO_COLOR", no_color);
        assert_eq!(call.run().stderr.contains('\x1b'), is_coloured);
    }
    assert!(!run("solve -e 'a &'").stderr.contains('\x1b'));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    run("solve -e a -o /dev/full").assert_error("No space left");
    run("models -e 'a | b' -o /dev/full").assert_error("No space left");
    run("solve -e '(a ^ b) & (a <-> b) & c' --proof /dev/full").assert_error("No space left");
    let mut redirected = call("cnf -e a");
    redirected
        .command
        .stdout(fs::File::create("/dev/full").unwrap());
    redirected.run().assert_error("stdout");
}

#[cfg(unix)]
#[test]
fn devices_pipes_and_links_are_written_through() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    const ANSWER: &str = "sat\na = true\n";
    run("solve -e a -o /dev/stdout").assert_answer(0, ANSWER);
    let folder = folder_with(&[("real", "old")]);
    let [pipe, link, real] = ["pipe", "link", "real"].map(|name| folder.path().join(name));
    assert!(
        std::process::Command::new("mkfifo")
            .arg(&pipe)
            .status()
            .unwrap()
            .success()
    );
    std::thread::scope(|scope| {
        let reader = scope.spawn(|| fs::read_to_string(&pipe).unwrap());
        call("solve -e a -o").arg(&pipe).run().assert_answer(0, "");
        assert_eq!(reader.join().unwrap(), ANSWER);
    });
    symlink("real", &link).unwrap();
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    call("solve -e a -o").arg(&link).run().assert_answer(0, "");
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&real).unwrap(), ANSWER);
    assert_eq!(
        fs::metadata(&real).unwrap().permissions().mode() & 0o777,
        0o640
    );
}
