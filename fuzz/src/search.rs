//! A plain search over few variables, which shares nothing with the engines.

use tollens::cnf::Cnf;

/// The literals of a clause or of an assignment, one bit a variable.
#[derive(Clone, Copy, Default)]
pub struct Lits {
    pub positive: u64,
    pub negative: u64,
}

/// Panics if `cnf` has more than 64 variables.
pub fn clauses(cnf: &Cnf) -> Vec<Lits> {
    let clauses = cnf.clauses().map(|clause| {
        let mut lits = Lits::default();
        for lit in clause {
            match lit.is_positive() {
                true => lits.positive |= 1 << lit.var().index(),
                false => lits.negative |= 1 << lit.var().index(),
            }
        }
        lits
    });
    clauses.collect()
}

/// A part of a model that extends `given` and satisfies every clause.
pub fn solve(clauses: &[Lits], given: Lits) -> Option<Lits> {
    let free = !(given.positive | given.negative);
    let shortest = clauses
        .iter()
        .filter(|clause| clause.positive & given.positive | clause.negative & given.negative == 0)
        .map(|clause| (clause.positive | clause.negative) & free)
        .min_by_key(|vars| vars.count_ones());
    let bit = match shortest {
        None => return Some(given),
        Some(0) => return None,
        Some(vars) => 1 << vars.trailing_zeros(),
    };
    let with = |positive: u64, negative: u64| Lits {
        positive: given.positive | positive,
        negative: given.negative | negative,
    };
    solve(clauses, with(bit, 0)).or_else(|| solve(clauses, with(0, bit)))
}
