//! The Slurm script, against a mock of `sbatch`.

#![cfg(unix)]

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;

use crate::common::{Ran, root};
use crate::{call, folder_with, random_dimacs};

/// Runs the tasks in turn from another folder, and under `SBATCH_EXPORT=NONE` with no variables but Slurm's.
const SBATCH: &str = r#"#!/bin/sh
while :; do
    case ${1-} in
    --wait) shift ;;
    --array) last=${2#0-}; shift 2 ;;
    --*) shift 2 ;;
    *) break ;;
    esac
done
[ $# -gt 0 ] || { cat >job; set -- "$PWD/job"; }
[ "$SBATCH_EXPORT" != NONE ] || clean='-i PATH=/usr/bin:/bin'
cd /
for task in $(seq 0 "$last"); do
    env $clean SLURM_ARRAY_JOB_ID=7 SLURM_ARRAY_TASK_ID="$task" sh "$@"
done
"#;

#[test]
fn the_tasks_need_no_variables_of_the_script() {
    for (export, program) in [
        ("NONE", "tollens"),
        ("NONE", "./tollens"),
        ("ALL", "tollens"),
    ] {
        let folder = folder_with(&[("sbatch", SBATCH), ("f.cnf", &random_dimacs(4, 110, 550))]);
        let path = |name| folder.path().join(name);
        fs::set_permissions(path("sbatch"), fs::Permissions::from_mode(0o755)).unwrap();
        symlink(env!("CARGO_BIN_EXE_tollens"), path("tollens")).unwrap();
        call("cube f.cnf --cubes 5 -o 'a, b'")
            .in_folder(&folder)
            .run()
            .assert_answer(0, "5 cubes\n");
        let mut script = Command::new(root().join("examples/cubes-slurm.sh"));
        script.args(["a, b", "--time", "5"]).current_dir(&folder);
        script.env(
            "PATH",
            format!(
                "{}:{}",
                folder.path().display(),
                std::env::var("PATH").unwrap()
            ),
        );
        script.envs([
            ("SBATCH_EXPORT", export),
            ("TOLLENS", program),
            ("TASKS", "2"),
        ]);
        Ran::from(script.output().unwrap()).assert_answer(1, "unsat\n");
        assert_eq!(fs::read_dir(path("a, b/results")).unwrap().count(), 5);
    }
}
