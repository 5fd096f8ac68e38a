//! Runs the commands in the README and in docs/, and compares their output with what is shown.
//!
//! In a `console` block, a line `$ COMMAND` is followed by the command's stderr and then its
//! stdout. A line `...` stands for any number of lines, and `...` at the end of a line for the
//! rest of it. The commands of a page run in one scratch copy of the examples and the suites.

use std::fs;
use std::path::Path;

use crate::common::{root, tollens};

struct Example {
    line: usize,
    command: String,
    shown: Vec<String>,
}

fn examples(page: &str) -> Vec<Example> {
    let mut examples: Vec<Example> = Vec::new();
    let mut is_in_block = false;
    for (index, line) in page.lines().enumerate() {
        if line.starts_with("```") {
            is_in_block = line == "```console";
        } else if let Some(command) = line.strip_prefix("$ ").filter(|_| is_in_block) {
            examples.push(Example {
                line: index + 1,
                command: command.to_owned(),
                shown: Vec::new(),
            });
        } else if is_in_block {
            let example = examples
                .last_mut()
                .expect("a console block starts with a command");
            example.shown.push(line.trim_end().to_owned());
        }
    }
    examples
}

/// As much of a shell as the pages use: `tollens`, `cat`, `head`, `echo $?`, `|`, `<` and `>`.
struct Shell<'a> {
    folder: &'a Path,
    last_code: i32,
}

impl Shell<'_> {
    fn run(&mut self, line: &str) -> String {
        let words = shlex::split(line).unwrap_or_else(|| panic!("unbalanced quotes in {line}"));
        let (mut stderr, mut piped) = (String::new(), String::new());
        for stage in words.split(|word| word == "|") {
            let mut words: Vec<&str> = stage.iter().map(String::as_str).collect();
            let mut take_file = |operator| {
                let place = words.iter().position(|&word| word == operator)?;
                Some(self.folder.join(words.drain(place..place + 2).next_back()?))
            };
            let (source, target) = (take_file("<"), take_file(">"));
            let stdin = source.map_or(piped, |path| fs::read_to_string(path).unwrap());
            let head = |count: &str| {
                stdin
                    .split_inclusive('\n')
                    .take(count.parse().unwrap())
                    .collect()
            };
            piped = match words[..] {
                ["tollens", ref arguments @ ..] => {
                    let ran = tollens(arguments)
                        .stdin(&stdin)
                        .in_folder(self.folder)
                        .run();
                    stderr += &ran.stderr;
                    self.last_code = ran.code;
                    ran.stdout
                }
                ["cat", file] => fs::read_to_string(self.folder.join(file)).unwrap(),
                ["head", "-n", count] => head(count),
                ["head", count] => head(count.trim_start_matches('-')),
                ["echo", "$?"] => format!("{}\n", self.last_code),
                _ => panic!("cannot run `{line}`; put it in an sh block"),
            };
            if let Some(target) = target {
                fs::write(target, std::mem::take(&mut piped)).unwrap();
            }
        }
        stderr + &piped
    }
}

fn matches(shown: &[String], printed: &[&str]) -> bool {
    match (shown, printed) {
        ([], printed) => printed.is_empty(),
        ([gap, shown @ ..], _) if gap.trim() == "..." => {
            (0..=printed.len()).any(|skipped| matches(shown, &printed[skipped..]))
        }
        ([first, shown @ ..], [line, printed @ ..]) => {
            let start = first.strip_suffix("...");
            start.map_or(first == line, |start| line.starts_with(start)) && matches(shown, printed)
        }
        (_, []) => false,
    }
}

fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        match entry.path().is_dir() {
            true => copy_folder(&entry.path(), &to.join(entry.file_name())),
            false => drop(fs::copy(entry.path(), to.join(entry.file_name())).unwrap()),
        }
    }
}

#[test]
fn every_command_in_the_docs_prints_what_is_shown() {
    let pages =
        [root().to_owned(), root().join("docs")].map(|folder| fs::read_dir(folder).unwrap());
    let pages = pages
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path());
    let (mut commands, mut faults) = (0, String::new());
    for page in pages.filter(|path| path.extension().is_some_and(|extension| extension == "md")) {
        let scratch = tempfile::tempdir().unwrap();
        for folder in ["examples", "tests/suites"] {
            copy_folder(&root().join(folder), &scratch.path().join(folder));
        }
        let mut shell = Shell {
            folder: scratch.path(),
            last_code: 0,
        };
        for Example {
            line,
            command,
            mut shown,
        } in examples(&fs::read_to_string(&page).unwrap())
        {
            let printed = shell.run(&command);
            let lines: Vec<&str> = printed.trim_end().lines().map(str::trim_end).collect();
            while shown.pop_if(|line| line.is_empty()).is_some() {}
            if !matches(&shown, &lines) {
                let start = lines[..lines.len().min(40)].join("\n");
                faults += &format!("\n{}:{line}: `{command}` prints\n{start}\n", page.display());
            }
            commands += 1;
        }
    }
    assert!(faults.is_empty(), "{faults}");
    assert!(commands >= 20, "only {commands} commands were found");
}

#[test]
fn only_dots_stand_for_other_text() {
    let shown = ["sat", "...", "b = ..."].map(String::from);
    assert!(matches(&shown, &["sat", "b = true"]));
    assert!(matches(
        &shown,
        &["sat", "a = true", "c = true", "b = false"]
    ));
    assert!(!matches(&shown, &["unsat", "b = true"]));
    assert!(!matches(&shown, &["sat", "b = true", "c = true"]));
    assert!(!matches(&shown, &["sat"]));
}
