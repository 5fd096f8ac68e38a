//! DIMACS and WCNF files and solvers' answers, also inside archives.

#![no_main]

use tollens::cnf::{Cnf, Lit};
use tollens::dimacs::{self, Dimacs, Error, Reader};
use tollens::input::Input;
use tollens_fuzz::{assert_presentable, trickle};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Err(error) = dimacs::read_answer(Input::new(bytes)) {
        check_error(&error);
    }

    if let Err(error) = Reader::new().read_wcnf(Input::new(bytes)) {
        check_error(&error);
    }

    // Keeping lines turns the fast path off, so the two reads share little.
    let reader = Reader::new()
        .parities(true)
        .cubes(true)
        .pedantic(bytes.len().is_multiple_of(3))
        .lenient(bytes.len().is_multiple_of(2));
    let fast = reader.read(Input::new(bytes));
    let slow = reader.keep_lines(true).read(trickle(bytes));
    match (fast, slow) {
        (Ok(fast), Ok(slow)) => {
            assert_same(&fast, &slow);
            assert_eq!(fast.parities, slow.parities);
            assert_eq!(content(&fast.cubes), content(&slow.cubes));
            assert!(fast.cubes.var_count() <= fast.cnf.var_count());
            assert_eq!(slow.lines.len(), slow.cnf.clause_count());
            check_file(&fast);
        }
        (Err(fast), Err(slow)) => [fast, slow].iter().for_each(check_error),
        outcomes => panic!("the two reads differ: {outcomes:?}"),
    }
});

fn check_error(error: &Error) {
    assert_presentable(&error.to_string());
    if let Some(location) = error.location() {
        assert!(location.excerpt.get(location.span.clone()).is_some());
        assert_presentable(&format!("{location}: {}", location.excerpt));
    }
}

fn check_file(file: &Dimacs) {
    for warning in &file.warnings {
        assert_presentable(&warning.to_string());
    }
    match &file.counting {
        Ok(counting) => {
            let weighed = counting.weights.iter().map(|weight| weight.lit.var());
            let mut vars = weighed.chain(counting.shown.iter().flatten().copied());
            assert!(vars.all(|var| var.index() < file.cnf.var_count()));
        }
        Err(error) => check_error(error),
    }
    let mut text = Vec::new();
    dimacs::write(&mut text, &file.cnf, file.names.iter()).expect("a vector takes all");
    let copy = dimacs::read(Input::new(&text[..])).expect("what was written is read");
    assert_eq!(copy.warnings, []);
    assert_eq!(content(&file.cnf), content(&copy.cnf));
    // Names count only in a file that names variable 1.
    if file.names.iter().any(|(var, _)| var.index() == 0) {
        assert_same(file, &copy);
    }
}

fn assert_same(left: &Dimacs, right: &Dimacs) {
    assert_eq!(content(&left.cnf), content(&right.cnf));
    assert_eq!(
        Vec::from_iter(left.names.iter()),
        Vec::from_iter(right.names.iter())
    );
}

fn content(cnf: &Cnf) -> (usize, Vec<&[Lit]>) {
    (cnf.var_count(), cnf.clauses().collect())
}
