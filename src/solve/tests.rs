use std::io;

use fastrand::Rng;

use super::randomness::is_random_like;
use super::*;
use crate::cdcl::{Options, Technique};
use crate::cnf::shapes::*;
use crate::cnf::testing::{all_models, random_cnf};
use crate::cnf::{Lit, Verdict};
use crate::control::Threads;
use crate::dpll::Branching;
use crate::lookahead::Lookahead;
use crate::proof::{ProofFormat, Transcript};
use crate::structure::testing::is_satisfiable;

/// Runs `solve` with a proof, and returns its verdict once the model or the proof is checked.
fn certified(cnf: &Cnf, solve: impl FnOnce(Option<&mut ProofWriter>) -> Outcome) -> Verdict {
    let transcript = Transcript::default();
    let mut proof = transcript.writer();
    let outcome = solve(Some(&mut proof));
    proof.finish().unwrap();
    transcript.assert_certifies(cnf, &outcome);
    outcome.verdict()
}

/// Solves `cnf` with a proof, and returns the verdict once it is checked.
fn verdict_of(cnf: &Cnf, options: &EngineOptions, control: &Control) -> Verdict {
    certified(cnf, |proof| solve(cnf, &[], options, control, proof))
}

/// Returns the options for clause learning with no technique but this one.
fn only(technique: Technique) -> EngineOptions {
    let others = Technique::ALL.iter().filter(|&&other| other != technique);
    EngineOptions::cdcl(Options::default().without_all(others))
}

/// Draws a formula near its threshold, large enough for failed literals and double lookaheads.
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
            refuted += usize::from(verdict_of(&cnf, &options, &control) == Verdict::Unsat);
        }
        // An observed run takes the general lookahead where another takes the dense.
        let options = dpll_options(Branching::Lookahead);
        certified(&cnf, |proof| {
            observed(&cnf, &options, &control, proof, &mut ())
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
            let verdict = verdict_of(&cnf, &options, &Control::new());
            assert_eq!(verdict == Verdict::Sat, has_model, "{engine} {cnf:?}");
        }
    }
}

#[test]
fn a_proof_stays_valid_however_often_the_engines_change_hands() {
    let (mut rng, control) = (Rng::with_seed(3), Control::new());
    let mut options = EngineOptions::default();
    options.cdcl = options.cdcl.without(Technique::TruthTable);
    options.cdcl.has_tiny_limits = true;
    let mut refuters = Vec::new();
    for round in 0..240 {
        let cnf = if round % 2 == 0 {
            hard_cnf(&mut rng)
        } else {
            model_based::generate::formula(&mut rng)
        };
        options.cdcl.threads = 1 + usize::from(round % 3 == 0);
        let verdict = certified(&cnf, |mut proof| {
            match alone::by_dpll(
                &cnf,
                &options,
                &control,
                rng.u64(..5000),
                proof.as_deref_mut(),
            ) {
                Outcome::Unknown => {
                    Solving::new(&cnf, &[], &options, &control, proof).run(u64::MAX)
                }
                answer => answer,
            }
        });
        refuters.extend(
            control
                .answering_engine()
                .filter(|_| verdict == Verdict::Unsat),
        );
        assert_eq!(
            Solving::new(&cnf, &[], &options, &control, None)
                .run(u64::MAX)
                .verdict(),
            verdict
        );
    }
    for engine in ["lookahead", "cdcl"] {
        assert!(
            refuters.iter().filter(|&&name| name == engine).count() >= 5,
            "{refuters:?}"
        );
    }
}

#[test]
fn a_refutation_by_clause_learning_is_found_once_under_a_proof() {
    // The pigeons are out of the lookahead's sight, behind variables that are in more clauses.
    let mut cnf = random_cnf(&mut Rng::with_seed(8), 300, 900, 3..=3);
    let pigeons = pigeonhole(10, 9, 1, Encoding::Sequential, false);
    cnf.extend(renumbered(&pigeons, |index| index + 300).clauses());
    let [auto, alone] = [Engine::Auto, Engine::Cdcl].map(|engine| {
        let mut options = EngineOptions::cdcl(Options::default().without(Technique::Counting));
        options.engine = engine;
        let control = Control::new();
        assert_eq!(verdict_of(&cnf, &options, &control), Verdict::Unsat);
        assert_eq!(control.answering_engine(), Some("cdcl"));
        control.statistics()
    });
    // The lookahead takes part, and may add a few.
    assert!(Lookahead::new(&cnf).is_some());
    assert!(
        auto.conflicts >= alone.conflicts && auto.conflicts < alone.conflicts * 11 / 10,
        "{auto:?} {alone:?}"
    );
}

#[test]
fn each_engine_is_named_when_it_answers() {
    let mut rng = Rng::with_seed(9);
    let cases = [
        ("dpll", pigeonhole(3, 2, 1, Encoding::Subsets, false)),
        ("counting", pigeonhole(13, 12, 1, Encoding::Subsets, false)),
        ("gauss", perfect_matching(15, &graph(15, |_, _| true))),
        ("lookahead", random_cnf(&mut rng, 200, 1000, 3..=3)),
        ("walk", random_cnf(&mut rng, 3000, 10_000, 3..=3)),
    ];
    for (engine, cnf) in cases {
        let control = Control::new();
        solve(&cnf, &[], &EngineOptions::default(), &control, None);
        assert_eq!(control.answering_engine(), Some(engine));
    }
}

/// Gives search turns until it has simplified, then `task` all that it wants, and returns what
/// search makes of that in a few more.
fn with_a_late_turn(cnf: &Cnf, options: &EngineOptions, task: Task) -> Outcome {
    let mut meter = Meter::default();
    let mut engines = Engines::new(cnf, &[], options, None, &mut meter);
    let mut search = |engines: &mut Engines, conflicts| loop {
        let outcome = meter
            .within(100_000, |meter| engines.take_turn(Task::Search, meter))
            .unwrap();
        if outcome != Outcome::Unknown || meter.control().statistics().conflicts > conflicts {
            return outcome;
        }
    };
    assert_eq!(search(&mut engines, 1000), Outcome::Unknown);
    assert_eq!(
        engines.take_turn(task, &mut Meter::default()),
        Ok(Outcome::Unknown)
    );
    search(&mut engines, 4000)
}

#[test]
fn what_gauss_finds_after_the_first_simplification_reaches_search() {
    // Equations with one solution, among so many other clauses that they are not solved apart.
    let mut rng = Rng::with_seed(10);
    let padding = random_cnf(&mut rng, 300, 6000, 8..=8);
    let mut cnf: Cnf = padding
        .clauses()
        .filter(|clause| clause.iter().any(|lit| lit.is_positive()))
        .collect();
    for vars in normalised(&random_cnf(&mut rng, 300, 400, 4..=4)).clauses() {
        let lits = Vec::from_iter(vars.iter().map(|lit| lit.var().negative()));
        constrain(&lits, |values| !is_odd(values), &mut cnf);
    }
    let cnf = shuffled(&cnf, &mut rng);
    let outcome = with_a_late_turn(&cnf, &EngineOptions::cdcl(Options::default()), Task::Gauss);
    assert!(matches!(outcome, Outcome::Sat(model) if model.satisfies(&cnf)));
}

#[test]
fn search_takes_up_the_breakers_early_or_late() {
    let cnf = shuffled(
        &pigeonhole(13, 12, 1, Encoding::Subsets, false),
        &mut Rng::with_seed(2),
    );
    let (options, control) = (only(Technique::Symmetry), Control::new());
    assert_eq!(solve(&cnf, &[], &options, &control, None), Outcome::Unsat);
    assert!(control.statistics().conflicts < 3000);
    assert_eq!(
        with_a_late_turn(&cnf, &options, Task::Symmetry),
        Outcome::Unsat
    );
}

#[test]
fn each_technique_holds_on_raw_input_with_units_and_gaps() {
    let mut rng = Rng::with_seed(1);
    let plans: [&[Task]; 5] = [
        &[Task::Gauss],
        &[Task::Counting],
        &[Task::Circuit, Task::Table],
        &[Task::WalkSetUp, Task::Walk],
        &[Task::Symmetry],
    ];
    let (options, mut answers) = (EngineOptions::cdcl(Options::default()), [0; 5]);
    for round in 0..1500 {
        let size = rng.usize(4..7);
        let mut dense = match rng.u8(..3) {
            0 => pigeonhole(
                size - rng.usize(..2),
                size - 1,
                1,
                Encoding::Subsets,
                rng.bool(),
            ),
            1 => perfect_matching(size, &graph(size, |_, _| true)),
            _ => random_cnf(&mut rng, 8, 16, 1..=4),
        };
        let noise = rng.usize(..3);
        dense.extend(random_cnf(&mut rng, dense.var_count(), noise, 1..=2).clauses());
        let gap = [1, 2, 50][rng.usize(..3)];
        let cnf = renumbered(&dense, |index| gap * index);

        let mut meter = Meter::default();
        let mut engines = Engines::new(&cnf, &[], &options, None, &mut meter);
        let mut turn = |task, ticks| meter.within(ticks, |meter| engines.take_turn(task, meter));
        // Search is set up, so that it takes in what is found, but has had no time.
        let _ = turn(Task::Search, 0);
        let found = plans[round % 5]
            .iter()
            .filter_map(|&task| turn(task, 1_000_000).ok())
            .last();
        let outcome = match found {
            None | Some(Outcome::Unknown) => {
                let mut outcomes = std::iter::repeat_with(|| turn(Task::Search, u64::MAX).unwrap());
                outcomes
                    .find(|outcome| *outcome != Outcome::Unknown)
                    .unwrap()
            }
            Some(answer) => {
                answers[round % 5] += 1;
                answer
            }
        };
        match outcome {
            Outcome::Sat(model) => {
                assert!(model.satisfies(&cnf) && model.var_count() == cnf.var_count())
            }
            outcome => assert!(
                outcome == Outcome::Unsat && !is_satisfiable(&cnf),
                "{cnf:?}"
            ),
        }
    }
    assert!(answers[..4].iter().all(|&count| count > 20), "{answers:?}");
}

#[test]
fn a_large_structured_formula_gets_a_walk() {
    let cnf = random_cnf(&mut Rng::with_seed(3), 12_000, 45_000, 3..=3);
    let control = Control::new();
    let outcome = solve(&cnf, &[], &only(Technique::Walk), &control, None);
    assert!(matches!(outcome, Outcome::Sat(model) if model.satisfies(&cnf)));
    assert_eq!(control.answering_engine(), Some("walk"));
}

#[test]
fn an_interrupt_ends_every_task() {
    let cnf = pigeonhole(13, 12, 1, Encoding::Subsets, false);
    let (options, control) = (EngineOptions::default(), Control::new());
    let mut meter = Meter::new(&control, u64::MAX);
    let mut engines = Engines::new(&cnf, &[], &options, None, &mut meter);
    engines.take_turn(Task::WalkSetUp, &mut meter).unwrap();
    control.interrupt();
    for task in Task::ALL {
        let turn = meter.within(u64::MAX, |meter| engines.take_turn(task, meter));
        assert_eq!(
            turn.unwrap_or(Outcome::Unknown),
            Outcome::Unknown,
            "{task:?}"
        );
    }
}

#[test]
fn the_dense_lookahead_agrees_with_the_general_search_when_run_in_instalments_or_on_threads() {
    let mut rng = Rng::with_seed(5);
    let mut verdicts = Vec::new();
    // Each is near its threshold, and all but the first are large enough to be compacted.
    for (length, vars, clauses) in [
        (3, 90, 390),
        (3, 140, 600),
        (4, 56, 590),
        (5, 34, 840),
        (7, 20, 2600),
    ] {
        for threads in [1, 1, 2, 3].map(Threads::new) {
            let cnf = random_cnf(&mut rng, vars, clauses, length..=length);
            let (control, mut search) = (Control::new(), Lookahead::new(&cnf).unwrap());
            let mut outcomes = std::iter::repeat_with(|| match threads.count() {
                1 => search.run(&mut Meter::new(&control, 5000), &mut None),
                _ => search.run_on(&threads, &mut Meter::new(&control, 20_000)),
            });
            let outcome = outcomes
                .find(|outcome| *outcome != Outcome::Unknown)
                .unwrap();
            let general = solve(
                &cnf,
                &[],
                &dpll_options(Branching::JeroslowWang),
                &control,
                None,
            );
            assert_eq!(outcome.verdict(), general.verdict());
            assert!(!matches!(&outcome, Outcome::Sat(model) if !model.satisfies(&cnf)));
            verdicts.push(outcome.verdict());
        }
    }
    assert!(verdicts.contains(&Verdict::Sat) && verdicts.contains(&Verdict::Unsat));
}

#[test]
fn auto_walks_to_the_model_of_a_large_random_formula() {
    let cnf = random_cnf(&mut Rng::with_seed(4), 3000, 12_000, 3..=3);
    for threads in [1, 3] {
        let (mut options, control) = (EngineOptions::default(), Control::new());
        options.cdcl.threads = threads;
        assert_eq!(verdict_of(&cnf, &options, &control), Verdict::Sat);
        assert!(control.statistics().flips > 10 * control.statistics().conflicts);
    }
}

#[test]
fn a_large_parity_argument_does_not_wait_for_a_long_search() {
    let mut rng = Rng::with_seed(11);
    let matching = perfect_matching(41, &graph(41, |_, _| true));
    for cnf in [matching, tseitin(3000, true, &mut rng)] {
        let control = Control::new().with_conflict_limit(10_000);
        let cnf = shuffled(&cnf, &mut rng);
        let outcome = solve(&cnf, &[], &EngineOptions::default(), &control, None);
        assert_eq!(outcome, Outcome::Unsat);
    }
}

#[test]
fn a_proof_that_cannot_be_written_stops_the_search() {
    let cnf = random_cnf(&mut Rng::with_seed(5), 500, 2300, 3..=3);
    let rules = [Branching::JeroslowWang, Branching::Lookahead].map(dpll_options);
    for options in rules.into_iter().chain([EngineOptions::default()]) {
        let full = io::Cursor::new([0u8; 0]);
        let mut proof = ProofWriter::new(full, ProofFormat::Text);
        assert_eq!(
            solve(&cnf, &[], &options, &Control::new(), Some(&mut proof)),
            Outcome::Unknown
        );
        assert!(proof.finish().is_err());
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
