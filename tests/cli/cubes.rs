//! Cube-and-conquer: the split, the results, their collection, and the script for GNU parallel.

use std::fs;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use crate::common::{Ran, tollens};
use fastrand::Rng;
use serde_json::json;
use sha2::{Digest, Sha256};
use tollens::cnf::{Cnf, Lit, Model, Var};
use tollens::control::Control;
use tollens::input::Input;
use tollens::query::{Collected, CubeError, Cubes, Error, Problem};

fn random_cnf(rng: &mut Rng, vars: usize, clauses: usize, lengths: RangeInclusive<usize>) -> Cnf {
    let mut cnf = Cnf::new();
    cnf.declare(Var::from_index(vars - 1).unwrap());
    for _ in 0..clauses {
        let length = rng.usize(lengths.clone());
        let mut picked = rng.choose_multiple(cnf.vars(), length);
        // Now and then a repeated literal or a tautology.
        picked.extend(picked.first().copied().filter(|_| rng.u8(..16) == 0));
        let clause: Vec<Lit> = picked.iter().map(|var| var.lit(rng.bool())).collect();
        cnf.add_clause(&clause);
    }
    cnf
}

fn text_of(cubes: &Cubes) -> String {
    let mut text = Vec::new();
    cubes.write_to(&mut text).unwrap();
    String::from_utf8(text).unwrap()
}

fn read(text: &str) -> Result<Cubes, CubeError> {
    Cubes::read(Input::new(text.as_bytes()))
}

fn sum(text: &str) -> String {
    let bytes = Sha256::digest(text);
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// One more pigeon than holes, unless they `fit`.
fn pigeons(holes: usize, fit: bool) -> String {
    let pigeons = holes + usize::from(!fit);
    format!(
        "forall p in 1..{pigeons}: exists h in 1..{holes}: x[p,h]
         forall h in 1..{holes}, p in 1..{pigeons}, q in 1..p-1: !x[p,h] | !x[q,h]"
    )
}

/// A scratch folder, in which the split is `work`.
struct Work(tempfile::TempDir);

impl Work {
    fn new() -> Work {
        Work(tempfile::Builder::new().prefix("a b").tempdir().unwrap())
    }

    fn split(text: &str, count: usize) -> Work {
        let work = Work::new();
        work.write("input", text);
        let ran = work.run(&format!("cube input --cubes {count} -o work"));
        ran.assert_answer(0, &format!("{count} cubes\n"));
        work
    }

    fn run(&self, line: &str) -> Ran {
        let arguments = shlex::split(line).unwrap();
        tollens(&arguments).in_folder(&self.0).run()
    }

    fn solve(&self, numbers: impl IntoIterator<Item = usize>) -> Vec<i32> {
        let solve = |k| self.run(&format!("solve --cube work/cubes.icnf:{k}")).code;
        numbers.into_iter().map(solve).collect()
    }

    fn collect(&self) -> Ran {
        self.run("cube --collect work")
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }
}

#[test]
fn each_row_of_the_truth_table_is_in_one_cube_and_the_verdict_is_the_tables() {
    let mut rng = Rng::with_seed(9);
    let (mut split_unsat, mut split_sat) = (0, 0);
    for round in 0..150 {
        // Lookahead alone refutes a small formula unless its clauses are long.
        let (vars, density, lengths) = match round % 3 {
            0 => (rng.usize(1..8), 3, rng.usize(..2)..=3),
            1 => (10, 16, 3..=4),
            _ => (10, 100, 6..=6),
        };
        let clauses = rng.usize(..density * vars);
        let cnf = random_cnf(&mut rng, vars, clauses, lengths);
        let (problem, count) = (Problem::from(cnf.clone()), rng.usize(..24));
        let cubes = read(&text_of(&problem.split(count).unwrap())).unwrap();
        assert!((1..=count.max(1)).contains(&cubes.len()));

        let mut has_model = vec![false; cubes.len()];
        for row in 0..1 << vars {
            let mut model = Model::new(vars);
            cnf.vars()
                .for_each(|var| model.set(var.lit(row >> var.index() & 1 == 1)));
            let holds = |(_, cube): &(_, &[Lit])| cube.iter().all(|&lit| model.holds(lit));
            let homes: Vec<_> = cubes.iter().enumerate().filter(holds).collect();
            assert_eq!(homes.len(), 1, "round {round}, row {row}");
            has_model[homes[0].0] |= model.satisfies(&cnf);
        }
        let result = |index| {
            let part = cubes.restrict(cnf.clone().into(), index).unwrap();
            let model = part.solve().unwrap();
            assert_eq!(model.is_some(), has_model[index], "round {round}");
            cubes.result(index, model.as_ref()).map(Vec::from)
        };
        let is_sat = match cubes.collect(&problem, result).unwrap() {
            Collected::Sat(_) => true,
            Collected::Unsat => false,
            Collected::Unknown(to_do) => panic!("{to_do:?} are left in round {round}"),
        };
        assert_eq!(is_sat, has_model.contains(&true), "round {round}");
        split_sat += usize::from(is_sat && cubes.len() > 1);
        split_unsat += usize::from(!is_sat && cubes.len() > 1);
    }
    assert!(
        split_sat > 30 && split_unsat > 10,
        "{split_sat}, {split_unsat}"
    );
}

#[test]
fn a_hard_formula_gives_the_cubes_asked_for_and_they_take_like_work() {
    let cnf = random_cnf(&mut Rng::with_seed(1), 60, 640, 4..=4);
    let cubes = Problem::from(cnf.clone()).split(24).unwrap();
    assert_eq!(cubes.len(), 24);
    let again = Problem::from(cnf.clone()).split(24).unwrap();
    assert_eq!(text_of(&cubes), text_of(&again));
    let conflicts = |cube: &[Lit]| {
        let mut solver = tollens::cdcl::Solver::new();
        solver.add_cnf(&cnf);
        solver.solve_assuming(cube);
        solver.statistics().conflicts
    };
    let work: Vec<u64> = cubes.iter().map(conflicts).collect();
    let (most, total) = (*work.iter().max().unwrap(), work.iter().sum::<u64>());
    assert!(most * 24 < 3 * total, "{work:?}");
}

#[test]
fn splitting_obeys_the_control() {
    let mut problem = Problem::parse(&pigeons(8, false)).unwrap();
    let control = Control::new();
    control.interrupt();
    problem.set_control(control);
    assert!(matches!(problem.split(64), Err(Error::Stopped)));
}

#[test]
fn a_cube_file_that_lost_or_changed_a_cube_is_refused() {
    let problem = Problem::parse(&pigeons(7, false)).unwrap();
    let text = text_of(&problem.split(12).unwrap());
    assert_eq!(read(&text.replace('\n', "\r\n")).unwrap().len(), 12);
    for line in text.lines().filter(|line| line.starts_with('a')) {
        let longer = line.replace(" 0", " 56 0");
        for changed in [text.replace(line, ""), text.replace(line, &longer)] {
            assert!(matches!(read(&changed), Err(CubeError::Incomplete)));
        }
    }
    for length in 0..text.len() - 1 {
        let is_usable = read(&text[..length]).is_ok_and(|cubes| cubes.has_results());
        assert!(!is_usable, "cut at {length}");
    }
}

#[test]
fn no_change_to_a_result_goes_unnoticed() {
    let problem = Problem::parse("a | b").unwrap();
    let cubes = problem.split(1).unwrap();
    let part = cubes.restrict(Problem::parse("a | b").unwrap(), 0).unwrap();
    let sat = cubes.result(0, part.solve().unwrap().as_ref()).unwrap();
    let counts = |result: &[u8]| {
        let collected = cubes.collect(&problem, |_| Some(result.to_vec())).unwrap();
        !matches!(collected, Collected::Unknown(_))
    };
    for result in [&sat, &cubes.result(0, None).unwrap()] {
        assert!(counts(result.as_bytes()));
        for place in 0..result.len() {
            let mut flipped = result.clone().into_bytes();
            flipped[place] ^= 1;
            assert!(!counts(&flipped) && !counts(&result.as_bytes()[..place]));
        }
    }
    let heading = sat.split_once("\nv ").unwrap().0;
    for (values, is_model) in [("2 0", true), ("0", false), ("2 3 0", false)] {
        let text = format!("{heading}\nv {values}\n");
        let sealed = format!("{text}c seal {}\n", sum(&text));
        assert_eq!(counts(sealed.as_bytes()), is_model, "{values}");
    }
}

#[test]
fn a_folder_of_version_1_is_read_and_written_as_documented() {
    let clauses = "p cnf 2 3\n1 2 0\n-1 2 0\n-2 0\n";
    let work = Work::new();
    fs::create_dir(work.path("work")).unwrap();
    work.write("work/problem.cnf", &format!("c 1 a\n{clauses}"));
    let cnf = sum(clauses);
    let cubes = format!("c tollens cubes 1\nc cnf {cnf}\nc shown 2\na 1 0\na -1 0\n");
    work.write("work/cubes.icnf", &cubes);
    assert_eq!(work.solve(1..=2), [20, 20]);
    let text = format!("c tollens result 1\nc cnf {cnf}\nc cube -1 0\ns UNSATISFIABLE\n");
    let sealed = format!("{text}c seal {}\n", sum(&text));
    assert_eq!(work.read("work/results/2.result"), sealed);
    work.collect().assert_answer(1, "unsat\n");
    work.write("work/cubes.icnf", &cubes.replace("cubes 1", "cubes 2"));
    work.collect().assert_error("cubes.icnf:1: this version");
}

#[test]
fn unsat_needs_every_cube() {
    let work = Work::split(&pigeons(6, false), 4);
    work.collect().assert_answer(3, "unknown\n1\n2\n3\n4\n");
    assert_eq!(work.solve([1, 3]), [20, 20]);
    let stopped = work.run("solve --cube work/cubes.icnf:2 --time-limit 0");
    stopped.assert_answer(0, "s UNKNOWN\n");
    let expected = json!({"result": "unknown", "cubes": 4, "todo": [2, 4]});
    assert_eq!(work.run("cube --collect work --json").json(), expected);
    let named = work.run("solve input --cube work/cubes.icnf:2 --certify");
    named.assert_answer(1, "unsat\n");
    let competition = "cube --collect work --format competition";
    work.run(competition)
        .assert_answer(0, "s UNKNOWN\nc todo 4\n");
    work.solve([4]);
    work.collect().assert_answer(1, "unsat\n");
    work.run(competition).assert_answer(20, "s UNSATISFIABLE\n");
    assert_eq!(fs::read_dir(work.path("work/results")).unwrap().count(), 4);
}

#[test]
fn a_model_comes_in_the_users_names_without_helpers() {
    let formula = r#"("g++" & "6" | b & "5") & ("g++" & b -> !"g++") & !"5""#;
    let partly_named = "c 1 rain\np cnf 4 2\n1 0\n-2 0\n";
    for (input, model) in [
        (
            formula,
            json!({"g++": true, "6": true, "b": false, "5": false}),
        ),
        (
            partly_named,
            json!({"rain": true, "2": false, "3": true, "4": true}),
        ),
        ("true", json!({})),
    ] {
        let work = Work::new();
        work.write("input", input);
        let premise = if input == partly_named {
            "--assume '3 4'"
        } else {
            ""
        };
        let split = work.run(&format!("cube input {premise} --cubes 1 -o work --json"));
        assert_eq!(split.json(), json!({"cubes": 1}));
        let expected = json!({"result": "sat", "model": model});
        assert_eq!(
            work.run("solve --cube work/cubes.icnf:1 --json").json(),
            expected
        );
        assert_eq!(work.run("cube --collect work --json").json(), expected);
    }
}

#[test]
fn stale_misplaced_and_damaged_results_do_not_count() {
    let work = Work::split(&pigeons(6, false), 4);
    work.solve(1..=4);
    work.write("work/results/1.result", &work.read("work/results/4.result"));
    work.write("work/results/2.result", "s UNSATISFIABLE\n");
    let ran = work.collect();
    ran.assert_answer(3, "unknown\n1\n2\n");
    assert!(ran.stderr.contains("1.result and 1 more"), "{}", ran.stderr);
    work.solve(1..=2);
    work.collect().assert_answer(1, "unsat\n");

    // With other clauses the cubes are refused, and once they are told of them, the results are.
    let cnf = work.read("work/problem.cnf");
    let clauses = &cnf[cnf.find("p cnf").unwrap()..];
    let weaker = clauses.replacen(" 0\n", " -1 1 0\n", 1);
    work.write("work/problem.cnf", &weaker);
    work.collect().assert_error("other clauses");
    assert_eq!(work.solve([1]), [2]);
    let cubes = work.read("work/cubes.icnf");
    work.write(
        "work/cubes.icnf",
        &cubes.replace(&sum(clauses), &sum(&weaker)),
    );
    work.collect().assert_answer(3, "unknown\n1\n2\n3\n4\n");

    work.write("input", &pigeons(7, true));
    assert_eq!(work.run("cube input --cubes 2 -o work").code, 0);
    work.collect().assert_answer(3, "unknown\n1\n2\n");
}

#[test]
fn another_programs_cubes_are_solved_but_not_collected() {
    let work = Work::new();
    work.write("problem.cnf", "p cnf 2 1\n1 2 0\n");
    work.write("cubes.icnf", "p inccnf\nc a remark\na -1 -2 0\na -1 0\n");
    assert_eq!(work.run("solve problem.cnf --cube cubes.icnf:1").code, 20);
    let ran = work.run("solve --cube cubes.icnf:2");
    ran.assert_answer(10, "s SATISFIABLE\nv -1 2 0\n");
    assert!(!work.path("results").exists());
    work.run("cube --collect .")
        .assert_error("not made by Tollens");
    work.run("cube -e a -o .")
        .assert_error("not part of an earlier split");
    assert_eq!(work.read("problem.cnf"), "p cnf 2 1\n1 2 0\n");
}

#[test]
fn mistakes_get_an_error() {
    let work = Work::split(&pigeons(6, false), 4);
    work.write("cut", "a 1 0\na 1 2");
    work.write("word", "a 1 0 2 0\n");
    work.write("wide", "a 1000 0\n");
    for (line, words) in [
        ("cube input", "--output"),
        ("cube input -o -", "folder"),
        ("cube input -o cut", "cannot write"),
        ("cube input -o new --cubes 0", "--cubes"),
        ("cube input -o new --only-true", "--collect"),
        ("cube input --collect work", "cannot be used with"),
        ("cube work/problem.cnf -o work", "it is an input"),
        ("cube --collect nowhere", "cubes.icnf"),
        ("solve --cube work/cubes.icnf", "number from 1"),
        ("solve --cube work/cubes.icnf:0", "number from 1"),
        ("solve --cube work/cubes.icnf:5", "number of cubes is 4"),
        ("solve --cube work/cubes.icnf:1 --assume 1", "other clauses"),
        (
            "solve --cube work/cubes.icnf:1 -o work/cubes.icnf",
            "it is an input",
        ),
        ("solve -e a --cube work/cubes.icnf:1", "other clauses"),
        (
            "solve input --cube cut:1",
            "cut:2: the cube lacks its closing 0",
        ),
        (
            "solve input --cube word:1",
            "word:1: expected only literals",
        ),
        ("solve input --cube wide:1", "other clauses"),
    ] {
        work.run(line).assert_error(words);
    }
}

#[cfg(unix)]
fn run_script(work: &Work, program: &std::path::Path, jobs: &str) -> Ran {
    let mut script =
        std::process::Command::new(crate::common::root().join("examples/cubes-parallel.sh"));
    script.args(["work", "-j", jobs]).current_dir(&work.0);
    script.env("TOLLENS", program).output().unwrap().into()
}

#[cfg(unix)]
#[test]
#[ignore = "needs GNU parallel"]
fn gnu_parallel_resumes_after_a_job_is_killed_half_way() {
    use std::os::unix::fs::PermissionsExt;

    // The first try at cube 3 traces its search into a pipe that soon fills, so it is sure to be
    // in mid-search when it is killed.
    let work = Work::split(&pigeons(8, false), 6);
    let wrapper = format!(
        r#"#!/bin/sh
case "$*" in *.icnf:3)
    if mkfifo trace 2>/dev/null; then
        (head -n 20 >begun; kill -KILL $$) <trace &
        exec '{0}' "$@" --engine dpll --trace 2>trace
    fi
esac
exec '{0}' "$@"
"#,
        env!("CARGO_BIN_EXE_tollens")
    );
    work.write("wrapper", &wrapper);
    let program = work.path("wrapper");
    fs::set_permissions(&program, fs::Permissions::from_mode(0o755)).unwrap();
    let logged = || {
        let log = work.read("work/jobs.log");
        log.lines().filter(|line| line.contains("icnf")).count()
    };

    run_script(&work, &program, "2").assert_answer(3, "unknown\n3\n");
    assert_eq!(work.read("begun").lines().count(), 20);
    assert_eq!(fs::read_dir(work.path("work/results")).unwrap().count(), 5);
    assert_eq!(logged(), 6);
    for _ in 0..2 {
        run_script(&work, &program, "2").assert_answer(1, "unsat\n");
        assert_eq!(logged(), 7);
    }
}

#[cfg(unix)]
#[test]
#[ignore = "needs GNU parallel"]
fn gnu_parallel_stops_at_the_first_model() {
    let work = Work::split(&pigeons(7, true), 16);
    let ran = run_script(&work, env!("CARGO_BIN_EXE_tollens").as_ref(), "1");
    assert_eq!((ran.code, ran.verdict()), (0, "sat"), "{}", ran.stderr);
    assert_eq!(ran.stdout.matches("] = true").count(), 7);
    assert!(fs::read_dir(work.path("work/results")).unwrap().count() < 16);
}
