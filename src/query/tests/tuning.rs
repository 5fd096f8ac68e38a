//! Tests that take an engine's private settings to files, which no engine may read itself.

use crate::cnf::Outcome;
use crate::control::Control;
use crate::dpll::{self, Branching, Options};
use crate::{dimacs, input::Input};

/// Run with `--nocapture` to see the counts.
#[test]
#[ignore = "needs the corpus"]
fn the_tie_limit_lies_where_more_scoring_stops_solving_more() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/corpus/satlib");
    let limits = [0, 64, Options::default().tie_limit, usize::MAX];
    let mut solved = [0; 4];
    for entry in std::fs::read_dir(folder).unwrap() {
        let Ok(file) = dimacs::read(Input::open(entry.unwrap().path()).unwrap()) else {
            continue;
        };
        for (count, tie_limit) in solved.iter_mut().zip(limits) {
            let options = Options {
                branching: Branching::ShortestClause,
                tie_limit,
                ..Options::default()
            };
            let (control, ticks) = (Control::new(), 10_000_000);
            let outcome = dpll::solve(&file.cnf, &options, &control, ticks, None, &mut ());
            *count += usize::from(outcome != Outcome::Unknown);
        }
    }
    println!("solved with a limit of 0, of 64, as shipped and with none: {solved:?}");
    let [never, low, shipped, always] = solved;
    assert!(
        never < low && low < shipped && shipped >= always,
        "{solved:?}"
    );
}
