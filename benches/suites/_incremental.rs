//! Replays calls on a `Solver` for the benchmark's suite `incremental`, and times them alone.
//!
//! The file has a clause on each line, as in DIMACS, or `a` and the assumptions of a call. The
//! output is the seconds, and then a letter for each call: `s` for sat, `u` for unsat.

use std::error::Error;
use std::time::Instant;

use tollens::cdcl::Solver;
use tollens::cnf::{Lit, Verdict};

fn main() -> Result<(), Box<dyn Error>> {
    // `cargo bench` passes a flag, and has no input for this.
    let Some(path) = std::env::args().nth(1).filter(|arg| arg != "--bench") else {
        return Ok(());
    };
    let mut steps = Vec::new();
    for line in std::fs::read_to_string(path)?.lines() {
        let mut lits = Vec::new();
        for word in line.trim_start_matches('a').split_whitespace() {
            lits.extend(Lit::from_dimacs(word.parse()?));
        }
        steps.push((line.starts_with('a'), lits));
    }
    let (mut solver, mut verdicts, start) = (Solver::new(), String::new(), Instant::now());
    for (is_call, lits) in &steps {
        if *is_call {
            verdicts.push(match solver.solve_assuming(lits) {
                Verdict::Sat => 's',
                Verdict::Unsat => 'u',
                Verdict::Unknown => '?',
            });
        } else {
            solver.add_clause(lits);
        }
    }
    println!("{}\n{verdicts}", start.elapsed().as_secs_f64());
    Ok(())
}
