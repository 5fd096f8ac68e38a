//! What the tests of the binary share: running it, and finding the corpus.

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{self, Command, Stdio};
use std::{fs, thread};

/// The repository's root.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A folder or a file of the corpus, which lies outside the repository.
pub fn corpus(path: &str) -> PathBuf {
    let path = root().join("../shared/corpus").join(path);
    assert!(path.exists(), "the corpus lacks {}", path.display());
    path
}

/// Each file of a corpus folder, with the other columns of its row in `ANSWERS.tsv`.
pub fn answers(folder: &str) -> Vec<(PathBuf, Vec<String>)> {
    let folder = corpus(folder);
    let table = fs::read_to_string(folder.join("ANSWERS.tsv")).unwrap();
    let row = |line: &str| {
        let mut columns = line.split('\t').map(str::to_owned);
        (folder.join(columns.next().unwrap()), columns.collect())
    };
    table.lines().skip(1).map(row).collect()
}

/// A call of the binary from the repository's root, with nothing on stdin.
pub fn tollens<S: AsRef<OsStr>>(arguments: &[S]) -> Call {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tollens"));
    command
        .args(arguments)
        .current_dir(root())
        .env_remove("CLICOLOR_FORCE");
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    Call {
        command,
        stdin: Vec::new(),
    }
}

pub struct Call {
    pub command: Command,
    stdin: Vec<u8>,
}

impl Call {
    pub fn arg(mut self, argument: impl AsRef<OsStr>) -> Call {
        self.command.arg(argument);
        self
    }

    pub fn stdin(mut self, bytes: impl AsRef<[u8]>) -> Call {
        self.stdin = bytes.as_ref().to_vec();
        self
    }

    pub fn in_folder(mut self, folder: impl AsRef<Path>) -> Call {
        self.command.current_dir(folder);
        self
    }

    pub fn run(mut self) -> Ran {
        let mut child = self.command.spawn().unwrap();
        let stdin = child.stdin.take();
        thread::scope(|scope| {
            // The binary may rightly end before it has read everything.
            scope.spawn(|| stdin.map(|mut stdin| stdin.write_all(&self.stdin)));
            Ran::from(child.wait_with_output().unwrap())
        })
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct Ran {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error} in {self:?}"))
    }

    /// The first line of the output.
    pub fn verdict(&self) -> &str {
        self.stdout.lines().next().unwrap_or_default()
    }

    #[track_caller]
    pub fn assert_answer(&self, code: i32, stdout: &str) {
        assert_eq!(
            (self.code, &*self.stdout),
            (code, stdout),
            "{}",
            self.stderr
        );
    }

    /// Asserts exit code 2, no output, and a message that contains `words`.
    #[track_caller]
    pub fn assert_error(&self, words: &str) {
        self.assert_answer(2, "");
        assert!(self.stderr.starts_with("error: "), "{}", self.stderr);
        assert!(
            self.stderr.contains(words),
            "no {words:?} in {}",
            self.stderr
        );
    }
}

impl From<process::Output> for Ran {
    fn from(output: process::Output) -> Ran {
        Ran {
            code: output
                .status
                .code()
                .expect("the process was killed by a signal"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}
