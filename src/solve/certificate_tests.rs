//! Each structural technique's certificate, in the midst of a search, before a proof checker.

use std::collections::BTreeMap;
use std::process::Command;

use fastrand::Rng;

use super::*;
use crate::cdcl::Options;
use crate::cnf::shapes::*;
use crate::cnf::testing::random_cnf;
use crate::cnf::{Bound, Lit, Var};
use crate::proof::{ProofFormat, Transcript};

/// A formula, the sums that it spells out, and the task that should have something to say about it.
type Case = (Cnf, Vec<Sum>, Task);

/// The families, each with whether DRAT can say some of its refutations.
type Family = (&'static str, bool, fn(&mut Rng) -> Case);

const FAMILIES: [Family; 16] = [
    ("pigeons", true, |rng| {
        let (holes, encoding) = (rng.usize(4..7), Encoding::ALL[rng.usize(..5)]);
        let pigeons = pigeonhole(holes + 1, holes, 1, encoding, rng.bool());
        (disguised(&pigeons, rng), vec![], Task::Counting)
    }),
    ("roomy holes", false, |rng| {
        let pigeons = pigeonhole(9, 4, 2, Encoding::ALL[rng.usize(..3)], false);
        (disguised(&pigeons, rng), vec![], Task::Counting)
    }),
    ("chessboards", true, |rng| {
        let board = chessboard(6, [2 * rng.usize(..3), 35 - 2 * rng.usize(..3)]);
        (disguised(&board, rng), vec![], Task::Counting)
    }),
    ("subsets", false, |rng| {
        let groups = halves(rng.usize(4..8), 1, rng);
        (disguised(&groups, rng), vec![], Task::Counting)
    }),
    ("exact subsets", false, |rng| {
        (disguised(&three_of_six(7), rng), vec![], Task::Counting)
    }),
    ("graphs", true, |rng| {
        let graph = tseitin(rng.usize(8..14), true, rng);
        (disguised(&graph, rng), vec![], Task::Gauss)
    }),
    ("matchings", true, |rng| {
        let matching = perfect_matching(9, &graph(9, |_, _| rng.u8(..8) > 0));
        (disguised(&matching, rng), vec![], Task::Gauss)
    }),
    ("equations and a rest", true, |rng| {
        let cnf = equations_among(rng.usize(20..30), 16, rng.usize(45..75), 3..=3, rng);
        (disguised(&cnf, rng), vec![], Task::Gauss)
    }),
    ("equations in a crowd", false, |rng| {
        let cnf = equations_among(rng.usize(24..34), 30, 260, 4..=4, rng);
        (disguised(&cnf, rng), vec![], Task::Gauss)
    }),
    ("symmetric pigeons", false, |rng| {
        let holes = rng.usize(4..7);
        let pigeons = pigeonhole(holes + 1, holes, 1, Encoding::Subsets, rng.bool());
        (disguised(&pigeons, rng), vec![], Task::Symmetry)
    }),
    ("symmetric graphs", false, |rng| {
        let cnf = match rng.u8(..3) {
            0 => tseitin(rng.usize(6..10), true, rng),
            1 => colouring(9, &graph(9, |_, _| rng.u8(..6) > 0), 4),
            _ => symmetric(rng),
        };
        (disguised(&cnf, rng), vec![], Task::Symmetry)
    }),
    ("lines", true, |rng| lines(1, 1, rng)),
    ("wide lines", false, |rng| lines(rng.u64(1..=2), 2, rng)),
    ("pairs", true, |rng| handshakes(1, rng)),
    ("handshakes", false, |rng| handshakes(3, rng)),
    ("clashes", false, |rng| {
        let (all, most) = (Vec::from_iter(0..10), rng.u64(2..7));
        let sums = [(all.clone(), 0, most), (all, most + 1, 10)];
        with_sums(10, sums.into_iter(), rng)
    }),
];

/// Draws equations over 30 unknowns, some of them products, and random clauses over the first `vars`.
fn equations_among(
    equations: usize,
    vars: usize,
    clauses: usize,
    lengths: std::ops::RangeInclusive<usize>,
    rng: &mut Rng,
) -> Cnf {
    let mut cnf = planted_equations(30, equations, rng.usize(..4), rng);
    cnf.extend(random_cnf(rng, vars, clauses, lengths).clauses());
    cnf
}

/// Builds a grid whose rows need more than its columns have room for.
fn lines(need: u64, room: u64, rng: &mut Rng) -> Case {
    let (height, width) = ((4 * room / need + 1) as usize, 4);
    let row = |row| (Vec::from_iter(row * width..(row + 1) * width), need, 4);
    let column = |first| Vec::from_iter((first..height * width).step_by(width));
    let columns = (0..width).map(|first| (column(first), 0, room));
    with_sums(height * width, (0..height).map(row).chain(columns), rng)
}

/// Builds the formula in which each of seven people shakes `hands` hands, which cannot be if that
/// is odd.
fn handshakes(hands: u64, rng: &mut Rng) -> Case {
    let edges = graph(7, |_, _| true);
    let around = |vertex| {
        let has_it = |&at: &usize| edges[at].0 == vertex || edges[at].1 == vertex;
        (
            Vec::from_iter((0..edges.len()).filter(has_it)),
            hands,
            hands,
        )
    };
    with_sums(edges.len(), (0..7).map(around), rng)
}

/// Keeps each set of variables within its bounds.
fn with_sums(
    var_count: usize,
    sets: impl Iterator<Item = (Vec<usize>, u64, u64)>,
    rng: &mut Rng,
) -> Case {
    let (mut cnf, mut sums) = (Cnf::over(var_count), Vec::new());
    for (places, least, most) in sets {
        let lits = Vec::from_iter(places.into_iter().map(|at| Var::new(at).positive()));
        let negations = Vec::from_iter(lits.iter().map(|&lit| !lit));
        for (bound, lits) in [
            (most as usize, &lits),
            (lits.len() - least as usize, &negations),
        ] {
            if bound < lits.len() {
                Encoding::ALL[rng.usize(..3)].at_most(bound, lits, &mut cnf);
            }
        }
        sums.push(Sum {
            terms: lits.iter().map(|&lit| (lit, 1)).collect(),
            bounds: vec![Bound {
                condition: None,
                least,
                most,
            }],
            clauses: Vec::new(),
        });
    }
    (cnf, sums, Task::Sums)
}

/// Shuffles `cnf`, and at random also damages it, cuts it into chains, or adds units, repeats and
/// gaps in its numbers.
fn disguised(cnf: &Cnf, rng: &mut Rng) -> Cnf {
    let cnf = if rng.u8(..3) == 0 {
        cut(cnf)
    } else {
        cnf.clone()
    };
    let mut cnf = [shuffled, damaged][usize::from(rng.u8(..4) == 0)](&cnf, rng);
    if rng.bool() {
        return cnf;
    }
    let (truth, gap) = (fresh(&mut cnf, 1)[0], [1, 2, 50][rng.usize(..3)]);
    let mut clauses = vec![vec![truth]];
    for clause in cnf.clauses() {
        let with = |lit| [clause, &[lit]].concat();
        match rng.u8(..20) {
            0 => clauses.push(with(!truth)),
            1 => clauses.push(with(clause[0])),
            2 => clauses.extend([clause.to_vec(), with(truth), with(!clause[0])]),
            _ => clauses.push(clause.to_vec()),
        }
    }
    renumbered(&Cnf::from_iter(clauses), |index| gap * index)
}

/// Searches a little, gives the task a turn, and goes on to the end. Says whether the task's turn
/// wrote to the proof.
fn with_a_turn(
    (cnf, sums, task): &Case,
    transcript: &Transcript,
    format: ProofFormat,
    rng: &mut Rng,
) -> (Outcome, bool) {
    let mut options = EngineOptions::cdcl(Options::default());
    (options.engine, options.cdcl.has_tiny_limits) = (Engine::Auto, true);
    options.cdcl.threads = rng.usize(1..=2);
    let mut proof = ProofWriter::new(transcript.clone(), format);
    let mut meter = Meter::default();
    let mut engines = Engines::new(cnf, sums, &options, Some(&mut proof), &mut meter);
    engines.keep_input(true);
    let start = [Task::Search, Task::Lookahead].repeat(rng.usize(1..6));
    // A second technique finds the input as the first has left it.
    let others = [Task::Counting, Task::Gauss].into_iter();
    let second = others.filter(|other| other != task).take(rng.usize(..2));
    let analyses = [*task].into_iter().chain(second).map(|it| (it, u64::MAX));
    let rest = [(Task::Lookahead, 1000), (Task::Search, 100_000)];
    let ticks = [0, 1000][rng.usize(..2)];
    let mut turns = (start.into_iter().map(|task| (task, ticks)))
        .chain(analyses)
        .chain(rest.into_iter().cycle());
    let mut has_certified = false;
    let answer = turns.find_map(|(turn, ticks)| {
        let length = transcript.text().len();
        let outcome = meter.within(ticks, |meter| engines.take_turn(turn, meter));
        has_certified |= turn == *task && transcript.text().len() > length;
        match outcome {
            Ok(Outcome::Unknown) | Err(_) => meter.poll().is_err().then(|| engines.finish()),
            Ok(answer) => Some(answer),
        }
    });
    drop(engines);
    proof.finish().unwrap();
    (answer.unwrap(), has_certified)
}

/// Gives `check` each refutation, and asserts that every family had some by certificate.
fn refute_all(format: ProofFormat, rounds: u64, check: impl Fn(&Cnf, &Transcript)) {
    let mut certified = BTreeMap::new();
    for (name, suits_drat, generate) in FAMILIES {
        if !suits_drat && format != ProofFormat::VeriPb {
            continue;
        }
        let count = certified.entry(name).or_insert(0);
        println!("{name}");
        for mut rng in model_based::cases(rounds) {
            let (rng, transcript) = (&mut rng, Transcript::default());
            let case = generate(rng);
            match with_a_turn(&case, &transcript, format, rng) {
                (Outcome::Unsat, has_certified) => {
                    check(&case.0, &transcript);
                    *count += u64::from(has_certified);
                }
                (outcome, _) => transcript.assert_certifies(&case.0, &outcome),
            }
        }
    }
    println!("{certified:?}");
    certified.retain(|_, &mut count| count < rounds / 10);
    assert_eq!(certified, BTreeMap::new());
}

#[test]
fn our_checker_verifies_parity_and_pigeonhole_certificates_in_drat() {
    refute_all(ProofFormat::Text, 60, |cnf, transcript| {
        transcript.assert_certifies(cnf, &Outcome::Unsat)
    });
}

fn assert_veripb_verifies(cnf: &Cnf, transcript: &Transcript) {
    let folder = tempfile::tempdir().unwrap();
    let [formula, proof] = ["formula.cnf", "proof.pbp"].map(|name| folder.path().join(name));
    let line = |clause: &[Lit]| String::from_iter(clause.iter().map(|lit| format!("{lit} ")));
    let lines = String::from_iter(cnf.clauses().map(|clause| line(clause) + "0\n"));
    let header = format!("p cnf {} {}\n", cnf.var_count(), cnf.clause_count());
    std::fs::write(&formula, header + &lines).unwrap();
    std::fs::write(&proof, transcript.text()).unwrap();
    let output = Command::new("veripb").args([&formula, &proof]).output();
    let output = output.expect("veripb runs");
    let verdict = String::from_utf8_lossy(&output.stdout);
    assert!(verdict.contains("s VERIFIED UNSATISFIABLE"), "{output:?}");
}

#[test]
#[ignore = "needs veripb"]
fn veripb_verifies_every_kind_of_certificate_on_one_thread_or_two() {
    refute_all(ProofFormat::VeriPb, 60, assert_veripb_verifies);
}

/// Unlike a DRAT checker, VeriPB refuses the deletion of a clause that is not there, and heeds that
/// of a reason.
#[test]
#[ignore = "needs veripb"]
fn veripb_verifies_every_step_of_search_and_simplification() {
    let mut refuted = 0;
    for mut rng in model_based::cases(600) {
        let (rng, transcript) = (&mut rng, Transcript::default());
        let cnf = model_based::generate::formula(rng);
        let mut options = EngineOptions::cdcl(model_based::generate::options(rng));
        options.engine = [Engine::Auto, Engine::Cdcl][rng.usize(..2)];
        options.cdcl.threads = rng.usize(1..=3);
        let mut proof = ProofWriter::new(transcript.clone(), ProofFormat::VeriPb);
        let outcome = solve(&cnf, &[], &options, &Control::new(), Some(&mut proof));
        proof.finish().unwrap();
        if outcome == Outcome::Unsat {
            assert_veripb_verifies(&cnf, &transcript);
            refuted += 1;
        }
    }
    assert!(refuted > 100, "{refuted}");
}
