//! No proof of a satisfiable formula is verified.

use tollens::cnf::{Cnf, Lit};
use tollens::input::Input;
use tollens::proof::{Checker, Report};

use crate::search::{self, Lits};
use crate::{assert_presentable, trickle};

/// Few enough for a plain search.
const MOST_VARIABLES: u32 = 14;

/// The formula before the first `%`, as bare clauses, and the proof after it.
pub fn split(bytes: &[u8]) -> Option<(Cnf, &[u8])> {
    let middle = bytes.iter().position(|&byte| byte == b'%')?;
    let words = str::from_utf8(&bytes[..middle]).ok()?.split_whitespace();
    let numbers = words.filter_map(|word| word.parse::<i32>().ok());
    let numbers = numbers.filter(|number| number.unsigned_abs() <= MOST_VARIABLES);
    let lits: Vec<Option<Lit>> = numbers.map(Lit::from_dimacs).collect();
    let clauses = lits.split_inclusive(Option::is_none);
    let cnf = clauses.map(|clause| Vec::from_iter(clause.iter().flatten().copied()));
    Some((cnf.collect(), &bytes[middle + 1..]))
}

/// Checks `proof`, and if it is verified, also what is trimmed from it and what it says of `cnf`
/// with one clause made harmless.
pub fn check(cnf: &Cnf, proof: &[u8]) {
    let is_verified = verifies(cnf, Input::new(proof), None);
    assert_eq!(is_verified, verifies(cnf, trickle(proof), None));
    if !is_verified {
        return;
    }
    assert!(!is_satisfiable(cnf), "a satisfiable formula is refuted");

    let mut trimmed = Vec::new();
    assert!(verifies(cnf, Input::new(proof), Some(&mut trimmed)));
    assert!(verifies(cnf, Input::new(&trimmed[..]), None));

    let mut binary = Vec::new();
    let written = (Checker::new(cnf).with_binary_lrat(&mut binary)).check(Input::new(proof));
    assert!(matches!(written, Ok(Report::Verified(_))));
    assert!(verifies(cnf, Input::new(&binary[..]), None));

    let spare = Lit::from_dimacs(MOST_VARIABLES as i32 + 1).expect("it is not 0");
    let mut clauses: Vec<Vec<Lit>> = cnf.clauses().map(Vec::from).collect();
    let chosen = proof.len() % clauses.len();
    clauses[chosen].push(spare);
    let weaker = Cnf::from_iter(clauses);
    assert!(!(is_satisfiable(&weaker) && verifies(&weaker, Input::new(proof), None)));
}

fn is_satisfiable(cnf: &Cnf) -> bool {
    search::solve(&search::clauses(cnf), Lits::default()).is_some()
}

fn verifies(cnf: &Cnf, proof: Input<'_>, trimmed: Option<&mut Vec<u8>>) -> bool {
    let checker = match trimmed {
        Some(out) => Checker::new(cnf).with_lrat(out),
        None => Checker::new(cnf),
    };
    match checker.check(proof) {
        Ok(Report::Verified(_)) => return true,
        Ok(Report::Refused(refusal)) => assert_presentable(&refusal.to_string()),
        Ok(other) => panic!("nothing asked for {other:?}"),
        Err(error) => assert_presentable(&error.to_string()),
    }
    false
}
