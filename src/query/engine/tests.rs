use std::io::{self, Write};
use std::sync::{Arc, Mutex};

use fastrand::Rng;

use super::randomness::is_random_like;
use super::*;
use crate::cnf::testing::{all_models, random_cnf};
use crate::cnf::{Lit, Verdict};
use crate::dpll::Branching;
use crate::input::Input;
use crate::proof::{Checker, ProofFormat, Report};

#[derive(Clone, Default)]
struct Shared(Arc<Mutex<Vec<u8>>>);

impl Write for Shared {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Runs `solve` with a proof, and returns its verdict once the model or the proof is checked.
fn certified(cnf: &Cnf, solve: impl FnOnce(&mut Option<ProofWriter>) -> Outcome) -> Verdict {
    let bytes = Shared::default();
    let mut proof = Some(ProofWriter::new(bytes.clone(), ProofFormat::Text));
    let outcome = solve(&mut proof);
    proof.unwrap().finish().unwrap();
    match &outcome {
        Outcome::Sat(model) => {
            assert!(model.satisfies(cnf) && model.var_count() == cnf.var_count())
        }
        Outcome::Unsat => {
            let bytes = bytes.0.lock().unwrap();
            let report = Checker::new(cnf).check(Input::new(&bytes[..])).unwrap();
            assert!(matches!(report, Report::Verified(_)), "{report:?} {cnf:?}");
        }
        Outcome::Unknown => panic!("no answer for {cnf:?}"),
    }
    outcome.verdict()
}

/// Formulas near their thresholds, large enough for failed literals and double lookaheads.
fn hard_cnf(rng: &mut Rng) -> Cnf {
    let shapes = [
        (3..=3, 70, 315),
        (2..=4, 60, 135),
        (4..=4, 30, 350),
        (5..=7, 14, 1300),
        (3..=9, 20, 500),
    ];
    let (lengths, vars, clauses) = rng.choice(shapes).unwrap();
    random_cnf(rng, vars, clauses, lengths)
}

fn dpll_options(branching: Branching) -> EngineOptions {
    let mut options = EngineOptions::default();
    (options.engine, options.dpll.branching) = (Engine::Dpll, branching);
    options
}

#[test]
fn every_rule_proves_what_it_refutes() {
    let (mut rng, control) = (Rng::with_seed(1), Control::new());
    let mut refuted = 0;
    for _ in 0..50 {
        let cnf = hard_cnf(&mut rng);
        for &branching in Branching::ALL {
            let mut options = dpll_options(branching);
            options.dpll.pure_literals = rng.bool();
            let verdict = certified(&cnf, |proof| solve_cnf(&cnf, &options, &control, proof));
            refuted += usize::from(verdict == Verdict::Unsat);
        }
        // A traced run takes the general lookahead where an untraced one takes the dense.
        let (options, name) = (dpll_options(Branching::Lookahead), |var: Var| {
            var.to_string()
        });
        certified(&cnf, |proof| {
            solve_traced(&cnf, &options, &control, proof, &mut Trace::new(), &name)
        });
    }
    assert!((75..225).contains(&refuted), "{refuted}");
}

#[test]
fn the_engines_agree_with_truth_tables() {
    let mut rng = Rng::with_seed(2);
    for round in 0..300 {
        let (vars, clauses) = (rng.usize(1..10), rng.usize(..40));
        let cnf = random_cnf(&mut rng, vars, clauses, round % 3..=4);
        let has_model = all_models(&cnf).next().is_some();
        for &engine in Engine::ALL {
            let options = EngineOptions {
                engine,
                ..EngineOptions::default()
            };
            let verdict = certified(&cnf, |proof| {
                solve_cnf(&cnf, &options, &Control::new(), proof)
            });
            assert_eq!(verdict == Verdict::Sat, has_model, "{engine} {cnf:?}");
        }
    }
}

#[test]
fn a_proof_stays_valid_however_often_the_engines_change_hands() {
    let (mut rng, control) = (Rng::with_seed(3), Control::new());
    let options = EngineOptions::default();
    let (mut settled, mut handed_over) = (0, 0);
    for _ in 0..240 {
        let cnf = hard_cnf(&mut rng);
        let budget = rng.u64(..20_000);
        let schedule = Schedule {
            turn_ticks: 1 << rng.u32(6..14),
            turn_conflicts: 1 << rng.u32(..10),
            horizon: [0.0, f64::INFINITY][rng.usize(..2)],
        };
        let verdict = certified(&cnf, |proof| {
            let trial = dpll::solve(&cnf, &options.dpll, &control, budget, sink(proof), &mut ());
            if trial != Outcome::Unknown {
                return trial;
            }
            let outcome = portfolio::solve(&cnf, &options.cdcl, &control, proof, schedule);
            settled += usize::from(outcome.is_some());
            handed_over += usize::from(outcome.is_none());
            outcome.unwrap_or_else(|| cdcl::solve_once(&cnf, &options.cdcl, &control, proof))
        });
        let unproved = portfolio::solve(&cnf, &options.cdcl, &control, &mut None, schedule);
        assert_eq!(unproved.unwrap().verdict(), verdict);
    }
    assert!(settled >= 5 && handed_over >= 5, "{settled} {handed_over}");
}

#[test]
fn auto_walks_to_the_model_of_a_large_random_formula() {
    let cnf = random_cnf(&mut Rng::with_seed(4), 3000, 12_000, 3..=3);
    let (options, control) = (EngineOptions::default(), Control::new());
    assert_eq!(
        certified(&cnf, |proof| solve_cnf(&cnf, &options, &control, proof)),
        Verdict::Sat
    );
    assert!(control.statistics().flips > 10 * control.statistics().conflicts);
}

#[test]
fn a_proof_that_cannot_be_written_stops_the_search() {
    let cnf = random_cnf(&mut Rng::with_seed(5), 500, 2300, 3..=3);
    let rules = [Branching::JeroslowWang, Branching::Lookahead].map(dpll_options);
    for options in rules.into_iter().chain([EngineOptions::default()]) {
        let full = io::Cursor::new([0u8; 0]);
        let mut proof = Some(ProofWriter::new(full, ProofFormat::Text));
        assert_eq!(
            solve_cnf(&cnf, &options, &Control::new(), &mut proof),
            Outcome::Unknown
        );
        assert!(proof.unwrap().finish().is_err());
    }
}

#[test]
fn random_formulas_are_recognised_at_any_size() {
    let mut rng = Rng::with_seed(6);
    for (length, vars, clauses) in [
        (3, 100, 426),
        (3, 30_000, 126_000),
        (5, 120, 2500),
        (7, 60, 5300),
    ] {
        let cnf = random_cnf(&mut rng, vars, clauses, length..=length);
        assert!(is_random_like(&cnf), "{length} {vars}");
    }
}

#[test]
fn encodings_are_not_taken_for_random_even_when_wired_at_random() {
    let wiring = random_cnf(&mut Rng::with_seed(7), 300, 400, 3..=3);
    let parities = wiring.clauses().flat_map(|c| {
        [
            [c[0], c[1], c[2]],
            [c[0], !c[1], !c[2]],
            [!c[0], c[1], !c[2]],
            [!c[0], !c[1], c[2]],
        ]
    });
    let positive = |lit: &Lit| lit.var().positive();
    let covering = wiring
        .clauses()
        .map(|c| c.iter().map(positive).collect::<Vec<_>>());
    let binary = wiring.clauses().map(|c| &c[..2]);
    for cnf in [
        parities.collect(),
        covering.collect(),
        binary.collect(),
        Cnf::new(),
    ] {
        assert!(!is_random_like(&cnf));
    }
}
