use fastrand::Rng;

use super::fraig;
use crate::cdcl::engine::Engine;
use crate::cdcl::inprocess::scout::Scout;
use crate::cdcl::{Options, Run, Technique};
use crate::cnf::shapes::*;
use crate::cnf::testing::{all_models, random_cnf};
use crate::cnf::{Cnf, Lit, Model, Outcome, Verdict};
use crate::control::{Budget, Control};
use crate::proof::{ProofWriter, Transcript};

/// Adds a full adder, as two gates or else as seven and-gates, and returns the sum and the carry.
fn full_adder(cnf: &mut Cnf, [a, b, c]: [Lit; 3], is_whole: bool) -> [Lit; 2] {
    if is_whole {
        return [is_odd, is_majority].map(|function| gate(&[a, b, c], function, cnf));
    }
    let mut half_adder = |x: Lit, y: Lit| {
        let (both, neither) = (and(&[x, y], cnf), and(&[!x, !y], cnf));
        [and(&[!both, !neither], cnf), both]
    };
    let [partial, first] = half_adder(a, b);
    let [sum, second] = half_adder(partial, c);
    [sum, !and(&[!first, !second], cnf)]
}

/// Builds the claim that two multipliers with different adders can differ. With `has_fault` they
/// do, for one input in 2^`width`.
fn miter(width: usize, has_fault: bool) -> Cnf {
    let mut cnf = Cnf::new();
    let [x, y] = [(); 2].map(|()| fresh(&mut cnf, width));
    let zero = fresh(&mut cnf, 1)[0];
    cnf.add_clause(&[!zero]);
    let [left, mut right] = [true, false].map(|is_whole| {
        let mut sum = vec![zero; width];
        for (shift, &bit) in y.iter().enumerate() {
            let mut carry = zero;
            for place in shift..width {
                let term = and(&[bit, x[place - shift]], &mut cnf);
                [sum[place], carry] = full_adder(&mut cnf, [sum[place], term, carry], is_whole);
            }
        }
        sum
    });
    if has_fault {
        let bits = x.iter().zip([true, false].into_iter().cycle());
        let rare = bits.fold(!zero, |all, (bit, flips)| {
            and(&[all, bit.negated_if(flips)], &mut cnf)
        });
        right[width - 1] = gate(&[right[width - 1], rare], is_odd, &mut cnf);
    }
    let pairs = left.into_iter().zip(right);
    let differences = Vec::from_iter(pairs.map(|(a, b)| gate(&[a, b], is_odd, &mut cnf)));
    cnf.add_clause(&differences);
    cnf
}

/// Gives search no time beyond the first simplification.
fn solve_briefly(cnf: &Cnf, options: Options, proof: Option<ProofWriter>) -> Outcome {
    let options = options.without(Technique::Sweep);
    Run::new(cnf, &options, &Control::new(), proof).run(1000, u64::MAX)
}

#[test]
fn a_miter_of_multipliers_is_refuted_with_a_proof_whichever_way_it_is_numbered() {
    let forwards = miter(20, false);
    let without = Options::default().without(Technique::Fraig);
    assert!(solve_briefly(&forwards, without, None) == Outcome::Unknown);
    let backwards = renumbered(&forwards, |index| forwards.var_count() - 1 - index);
    for cnf in [backwards, forwards] {
        let transcript = Transcript::default();
        let outcome = solve_briefly(&cnf, Options::default(), Some(transcript.writer()));
        assert!(outcome == Outcome::Unsat);
        transcript.assert_certifies(&cnf, &outcome);
    }
}

/// Sweeps `cnf` once, and returns the engine and the number of units and equivalences found.
fn swept(cnf: &Cnf, rng: &mut Rng) -> (Engine, usize) {
    let mut engine = Engine::new(Options::default());
    engine.load(cnf);
    engine.rng = rng.fork();
    let found = fraig(&mut engine, Budget::UNLIMITED, |_| true);
    engine.prepare();
    (engine, found)
}

#[test]
fn a_fault_that_simulation_misses_is_not_swept_away() {
    let cnf = miter(24, true);
    let (mut engine, found) = swept(&cnf, &mut Rng::with_seed(1));
    assert!(found > 400, "{found}");
    engine.solve(u64::MAX, u64::MAX);
    assert!(!engine.store.is_refuted() && engine.model(cnf.var_count()).satisfies(&cnf));
}

#[test]
fn a_model_that_simulation_meets_is_found_without_a_conflict() {
    // The multipliers differ for one input in 256.
    let cnf = miter(8, true);
    let mut engine = Engine::new(
        Options::default()
            .without(Technique::Lucky)
            .without(Technique::Dive),
    );
    engine.store.is_final = true;
    engine.load(&cnf);
    engine.grow();
    fraig(&mut engine, Budget::UNLIMITED, |_| true);
    assert_eq!(engine.solve(1, u64::MAX), Verdict::Sat);
    assert!(engine.conflicts() == 0 && engine.model(cnf.var_count()).satisfies(&cnf));
}

#[test]
fn the_scout_answers_an_easy_question_about_a_circuit_before_fraiging_ends() {
    let all_merges = swept(&miter(16, false), &mut Rng::with_seed(1)).1;
    let cases = [1, 2].map(|threads| [(threads, 330, true), (threads, 600, false)]);
    for &(threads, clauses, has_model) in cases.as_flattened() {
        // The multipliers need not differ, and have nothing to do with the random clauses.
        let circuit = miter(16, false);
        let mut cnf = Cnf::from_iter(circuit.clauses().take(circuit.clause_count() - 1));
        let rest = normalised(&random_cnf(&mut Rng::with_seed(2), 100, clauses, 3..=3));
        cnf.extend(renumbered(&rest, |index| index + circuit.var_count()).clauses());
        let (transcript, mut engine) = (Transcript::default(), Engine::new(Options::default()));
        (engine.store.is_final, engine.store.log.writer) = (true, Some(transcript.writer()));
        engine.options.threads = threads;
        engine.load(&cnf);
        let mut scout = Scout::new(&engine);
        let merges = fraig(&mut engine, Budget::UNLIMITED, |main| {
            // Each pair seems to take long, as in a large circuit.
            main.store.meter.touch(500_000);
            // A scout on its own thread has started after this many ticks, and is waited for.
            let is_started = threads > 1 && main.store.meter.ticks() > 30_000_000;
            while is_started && !scout.take_turn(main) {
                std::thread::yield_now();
            }
            !scout.take_turn(main)
        });
        engine.successor = scout.into_winner();
        assert!(engine.successor.is_some() && merges < all_merges / 2);
        engine.hand_over();
        let outcome = match engine.solve(1, u64::MAX) {
            Verdict::Sat => Outcome::Sat(engine.model(cnf.var_count())),
            Verdict::Unsat => Outcome::Unsat,
            Verdict::Unknown => panic!("the scout has no answer"),
        };
        assert_eq!(outcome != Outcome::Unsat, has_model);
        engine.store.log.flush();
        transcript.assert_certifies(&cnf, &outcome);
    }
}

#[test]
fn the_models_stay_the_same_even_if_the_gates_are_damaged() {
    let mut finds = 0;
    for mut rng in (0..600).map(Rng::with_seed) {
        let mut cnf = Cnf::new();
        let mut wires = fresh(&mut cnf, rng.usize(2..=3));
        while wires.len() < 10 {
            rng.shuffle(&mut wires);
            let (table, inputs) = (rng.u8(..), &wires[..rng.usize(2..=wires.len().min(3))]);
            wires.push(gate(inputs, tabled(table.into()), &mut cnf));
        }
        for _ in 0..rng.usize(..3) {
            rng.shuffle(&mut wires);
            cnf.add_clause(&wires[..rng.usize(1..=3)]);
        }
        let cnf = match rng.u8(..3) {
            0 => cnf,
            1 => shuffled(&cnf, &mut rng),
            _ => damaged(&cnf, &mut rng),
        };
        let (engine, found) = swept(&cnf, &mut rng);
        finds += found;
        let (store, mut after) = (&engine.store, Cnf::over(cnf.var_count()));
        let names = &store.names;
        after.extend(store.trail.lits().iter().map(|&lit| [names.external(lit)]));
        if store.is_refuted() {
            after.add_clause(&[]);
        }
        after.extend(store.snapshot().clauses().map(|it| names.externals(it)));
        let models = |cnf: &Cnf| -> Vec<Model> { all_models(cnf).collect() };
        assert_eq!(models(&after), models(&cnf));
    }
    assert!(finds > 600, "{finds}");
}
