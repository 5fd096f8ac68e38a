//! The binary, run as a user runs it.

#![cfg(feature = "cli")]

mod answers;
mod branching;
mod cases;
mod checker;
mod cliffs;
mod common;
mod corpus;
mod cubes;
mod dialects;
mod docs;
mod files;
mod formats;
mod interface;
mod limits;
mod messages;
mod optimize;
mod simplify;
mod working;

/// Unsatisfiable, and far beyond any engine here: no structure to find, and too large to search.
fn hard_dimacs() -> String {
    let mut rng = fastrand::Rng::with_seed(2);
    let mut lit = || rng.i32(1..=1000) * if rng.bool() { 1 } else { -1 };
    let clauses: String = (0..4600)
        .map(|_| format!("{} {} {} 0\n", lit(), lit(), lit()))
        .collect();
    format!("p cnf 1000 4600\n{clauses}")
}

/// The names of the files in a folder, sorted.
fn listing(folder: &tempfile::TempDir) -> Vec<String> {
    let entries = std::fs::read_dir(folder).unwrap();
    let mut names: Vec<_> = entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

/// A scratch folder with these files.
fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        std::fs::write(folder.path().join(name), content).unwrap();
    }
    folder
}

/// A call whose arguments are split as a shell would split them.
fn call(arguments: &str) -> common::Call {
    common::tollens(&shlex::split(arguments).unwrap())
}

fn run(arguments: &str) -> common::Ran {
    call(arguments).run()
}
