//! The C interface, from C.
#![cfg(unix)]

use std::env::consts::DLL_SUFFIX;
use std::process::Command;

fn output(command: &mut Command) -> String {
    let output = command
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{command:?}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "builds the C libraries, and needs a C compiler"]
fn a_c_program_runs_against_the_static_and_the_shared_library() {
    let build = "rustc --lib --features ipasir --crate-type staticlib,cdylib --message-format json";
    let messages = output(Command::new(env!("CARGO")).args(build.split(' ')));
    let artifact = (messages.lines())
        .map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap())
        .rfind(|message| message["reason"] == "compiler-artifact")
        .unwrap();
    let files = artifact["filenames"].as_array().unwrap();

    let folder = tempfile::tempdir().unwrap();
    let program = folder.path().join("ipasir");
    for suffix in [".a", DLL_SUFFIX] {
        let library = files
            .iter()
            .filter_map(|file| file.as_str())
            .find(|file| file.ends_with(suffix));
        let options = [
            "-std=c99",
            "-Wall",
            "-Werror",
            "-Iinclude",
            "tests/library/ipasir.c",
            library.unwrap(),
        ];
        output(
            Command::new("cc")
                .args(options)
                .args(["-lpthread", "-ldl", "-lm", "-o"])
                .arg(&program),
        );
        assert_eq!(output(&mut Command::new(&program)), "passed\n");
    }
}
