//! `p inccnf` files: clauses, and then cubes.

use fastrand::Rng;
use tollens::cnf::{Cnf, Lit};
use tollens::query::Problem;

use crate::common::Ran;
use crate::{call, folder_with, hard_dimacs};

const FILE: &str =
    "c a remark\np inccnf\n1 2 0\n-1 3 0\na -1 -2 0\nc another\na 1\n -2 -4 0 a -1 3 4 0\n";

fn run(arguments: &str, file: &str) -> Ran {
    let folder = folder_with(&[("f.icnf", file), ("problem.cnf", "p cnf 4 1\n-3 0\n")]);
    call(arguments).in_folder(&folder).run()
}

#[test]
fn the_answer_is_that_of_the_first_cube_with_a_model() {
    for command in ["f.icnf", "solve f.icnf"] {
        run(command, FILE).assert_answer(10, "s SATISFIABLE\nv 1 -2 3 -4 0\n");
    }
    run("f.icnf --assume -1", FILE).assert_answer(10, "s SATISFIABLE\nv -1 2 3 4 0\n");
    run("f.icnf --assume -3", FILE).assert_answer(20, "s UNSATISFIABLE\n");
    run("count f.icnf --json", "p inccnf\n1 2 0\n").assert_answer(0, "{\"count\":\"3\"}\n");
}

#[test]
fn cubes_in_turn_agree_with_each_cube_as_unit_clauses() {
    let mut rng = Rng::with_seed(5);
    let mut lists = |count: usize, lengths: std::ops::Range<usize>| -> Cnf {
        let mut list = |_| {
            let length = rng.usize(lengths.clone());
            let lit = |_| Lit::from_dimacs(rng.i32(1..=8) * [1, -1][rng.usize(..2)]).unwrap();
            Vec::from_iter((0..length).map(lit))
        };
        (0..count).map(&mut list).collect()
    };
    let mut found = [0; 2];
    for _ in 0..300 {
        let (mut clauses, cubes) = (lists(22, 2..5), lists(4, 0..6));
        cubes.vars().for_each(|var| clauses.declare(var));
        let first = cubes.clauses().find(|cube| {
            let mut part = clauses.clone();
            part.extend(cube.iter().map(|&lit| [lit]));
            Problem::from(part).solve().unwrap().is_some()
        });
        let problem = Problem::from(clauses);
        let model = problem
            .solve_cubes(&cubes)
            .unwrap()
            .map(|model| Vec::from_iter(model.lits()));
        assert_eq!(model.is_some(), first.is_some());
        assert!(
            first
                .iter()
                .copied()
                .flatten()
                .all(|lit| model.as_ref().unwrap().contains(lit))
        );
        found[usize::from(first.is_some())] += 1;
    }
    assert!(found.iter().all(|&count| count > 30), "{found:?}");
}

#[test]
fn a_cube_that_reaches_a_limit_is_passed_over_and_never_counts_as_unsat() {
    // Variable 1001 satisfies every clause.
    let clauses = hard_dimacs()
        .replace("p cnf 1000 4600", "p inccnf")
        .replace(" 0\n", " 1001 0\n");
    run(
        "-c 50 -n f.icnf",
        &format!("{clauses}a -1001 0\na 1001 0\n"),
    )
    .assert_answer(10, "s SATISFIABLE\n");
    run("-c 50 f.icnf", &format!("{clauses}a -1001 0\na 1 -1 0\n")).assert_answer(0, "s UNKNOWN\n");
}

#[test]
fn one_cube_is_solved_with_the_clauses_of_its_file() {
    run("--cube f.icnf:1 --certify", FILE).assert_answer(20, "s UNSATISFIABLE\n");
    for input in ["", "f.icnf"] {
        let ran = run(&format!("solve {input} --cube f.icnf:3"), FILE);
        ran.assert_answer(10, "s SATISFIABLE\nv -1 2 3 4 0\n");
    }
    run("--cube f.icnf:4", FILE).assert_error("number of cubes is 3");
    run("problem.cnf --cube f.icnf:1", FILE).assert_error("other clauses");
    let folder = folder_with(&[("f.icnf", FILE), ("other", "a 1 0\n")]);
    call("f.icnf --cube other:1")
        .in_folder(&folder)
        .run()
        .assert_error("cubes of its own");
}

#[test]
fn nothing_drops_the_cubes_silently() {
    for command in [
        "valid",
        "equiv -e a",
        "equiv problem.cnf",
        "models",
        "count",
        "backbone",
        "explain",
        "optimize",
        "simplify",
        "table",
        "nnf",
        "cnf",
        "cube -o work",
    ] {
        run(&format!("{command} f.icnf"), FILE).assert_error("f.icnf:5:1: this is a cube");
    }
    for command in ["check f.icnf -", "decode f.icnf"] {
        run(command, FILE).assert_error("this is a cube");
    }
    for flags in [
        "proof",
        "--certify",
        "--trace",
        "--engine dpll",
        "--threads 2",
    ] {
        run(&format!("f.icnf {flags}"), FILE).assert_error("--cube FILE:K");
    }
}

#[test]
fn a_file_that_may_mean_something_else_is_refused() {
    for (body, words) in [
        ("\n1 0\na 1 0\n-1 0\na 1 0\n", ":4:1: expected a cube"),
        ("\n1 0\na 1 2", ":3:1: the cube lacks its closing 0"),
        (
            "\n1 2\na 1 0\n",
            ":3:1: the clause before this cube lacks its 0",
        ),
        ("\n1 0\na 1\na 2 0\n", ":4:1: expected a literal"),
        ("\n1 0\n%\na -1 0\n", ":4:1: a `%` above"),
        ("\n1 2", "lacks its 0"),
        (" 2 1\n1 0\n", ":1:10: expected the end of the line"),
    ] {
        for command in ["f.icnf", "--cube f.icnf:1"] {
            run(command, &format!("p inccnf{body}")).assert_error(words);
        }
    }
}
