//! Runs the programs in examples/, which assert their own answers. `tests/library/primitives.rs` runs the
//! one that is left.

#[path = "../../examples/build.rs"]
mod build;
#[expect(dead_code, reason = "its `main` reads the command line")]
#[path = "../../examples/check_proof.rs"]
mod check_proof;
#[path = "../../examples/counting.rs"]
mod counting;
#[path = "../../examples/dimacs.rs"]
mod dimacs;
#[path = "../../examples/incremental.rs"]
mod incremental;
#[path = "../../examples/questions.rs"]
mod questions;

#[test]
fn the_examples_give_the_answers_that_they_assert() {
    build::main().unwrap();
    counting::main().unwrap();
    dimacs::main().unwrap();
    incremental::main();
    questions::main().unwrap();
}

#[test]
fn the_proof_checker_takes_a_proof_only_for_its_own_formula() {
    let saved = |name| crate::root().join("tests/saved").join(name);
    check_proof::check(&[saved("unsat.cnf"), saved("unsat.drat")]).unwrap();
    check_proof::check(&[saved("named.cnf"), saved("unsat.drat")]).unwrap_err();
}
