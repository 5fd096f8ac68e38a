//! The proof checker, held against a naive one that follows the definitions.

use std::cell::Cell;
use std::io;

use fastrand::Rng;
use tollens::cnf::{Cnf, Lit};
use tollens::control::Control;
use tollens::input::Input;
use tollens::proof::{Checker, Error, Report, Summary};

type Clause = Vec<i32>;

#[derive(Clone, Debug)]
enum Step {
    Add(Clause),
    Delete(Clause),
}

const SQUARE: &[&[i32]] = &[&[1, 2], &[1, -2], &[-1, 2], &[-1, -2]];

fn cnf(clauses: &[impl AsRef<[i32]>]) -> Cnf {
    let lits = |clause: &[i32]| {
        clause
            .iter()
            .map(|&n| Lit::from_dimacs(n).unwrap())
            .collect()
    };
    clauses
        .iter()
        .map(|clause| -> Vec<Lit> { lits(clause.as_ref()) })
        .collect()
}

fn check(clauses: &[impl AsRef<[i32]>], proof: impl AsRef<[u8]>) -> Report {
    Checker::new(&cnf(clauses))
        .check(Input::new(proof.as_ref()))
        .unwrap()
}

fn verified(report: Report) -> Option<Summary> {
    match report {
        Report::Verified(summary) => Some(summary),
        _ => None,
    }
}

fn refusal(clauses: &[&[i32]], proof: impl AsRef<[u8]>) -> String {
    match check(clauses, proof) {
        Report::Refused(refusal) => refusal.to_string(),
        other => panic!("{other:?}"),
    }
}

/// The trimmed LRAT, if the proof is verified.
fn trim(clauses: &[Clause], proof: &[u8]) -> Option<String> {
    let (cnf, mut lrat) = (cnf(clauses), Vec::new());
    let report = Checker::new(&cnf)
        .with_lrat(&mut lrat)
        .check(Input::new(proof));
    verified(report.unwrap()).map(|_| String::from_utf8(lrat).unwrap())
}

fn text(steps: &[Step]) -> Vec<u8> {
    let list = |clause: &Clause| {
        clause
            .iter()
            .map(|lit| format!("{lit} "))
            .collect::<String>()
    };
    let line = |step: &Step| match step {
        Step::Add(clause) => format!("{}0\n", list(clause)),
        Step::Delete(clause) => format!("d {}0\n", list(clause)),
    };
    steps.iter().map(line).collect::<String>().into_bytes()
}

/// For variables below 64, which take one byte.
fn binary(steps: &[Step]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for step @ (Step::Add(clause) | Step::Delete(clause)) in steps {
        bytes.push(if matches!(step, Step::Add(_)) {
            b'a'
        } else {
            b'd'
        });
        bytes.extend(
            clause
                .iter()
                .map(|&lit| 2 * lit.unsigned_abs() as u8 + u8::from(lit < 0)),
        );
        bytes.push(0);
    }
    bytes
}

/// The literals that follow by unit propagation once `clause` is false; `None` on a conflict.
fn propagate(formula: &[Clause], clause: &[i32]) -> Option<Vec<i32>> {
    let mut true_lits: Vec<i32> = clause.iter().map(|lit| -lit).collect();
    if clause.iter().any(|lit| true_lits.contains(lit)) {
        return None;
    }
    loop {
        let before = true_lits.len();
        for clause in formula {
            let mut left = clause.iter().filter(|&lit| !true_lits.contains(&-lit));
            let &first = left.next()?;
            if left.all(|&lit| lit == first) && !true_lits.contains(&first) {
                true_lits.push(first);
            }
        }
        if true_lits.len() == before {
            return Some(true_lits);
        }
    }
}

fn is_rat(formula: &[Clause], lemma: &[i32]) -> bool {
    let on = |pivot: i32| {
        formula
            .iter()
            .filter(|clause| clause.contains(&-pivot))
            .all(|clause| {
                let others = clause.iter().filter(|&&lit| lit != -pivot);
                let resolvent: Clause = lemma.iter().chain(others).copied().collect();
                propagate(formula, &resolvent).is_none()
            })
    };
    propagate(formula, lemma).is_none() || lemma.first().is_some_and(|&pivot| on(pivot))
}

const VARS: i32 = 7;

fn is_satisfiable(formula: &[Clause]) -> bool {
    let holds = |row: u32, lit: i32| (row >> (lit.abs() - 1) & 1 == 1) == (lit > 0);
    (0..1 << VARS).any(|row| {
        formula
            .iter()
            .all(|clause| clause.iter().any(|&lit| holds(row, lit)))
    })
}

fn random_clause(rng: &mut Rng, vars: i32, length: usize) -> Clause {
    (0..length)
        .map(|_| rng.i32(1..=vars) * if rng.bool() { 1 } else { -1 })
        .collect()
}

fn random_formula(rng: &mut Rng) -> Vec<Clause> {
    let length = |rng: &mut Rng| {
        if rng.u8(..60) == 0 {
            1
        } else {
            rng.usize(3..=4)
        }
    };
    let lengths: Vec<usize> = (0..rng.usize(40..90)).map(|_| length(rng)).collect();
    lengths
        .into_iter()
        .map(|length| random_clause(rng, VARS, length))
        .collect()
}

/// Guesses lemmas, also over new variables, and keeps the valid ones. It ends in the empty clause
/// if it gets there.
fn random_proof(rng: &mut Rng, formula: &[Clause]) -> Vec<Step> {
    let (mut formula, mut steps) = (formula.to_vec(), Vec::new());
    for _ in 0..400 {
        let Some(forced) = propagate(&formula, &[]) else {
            steps.push(Step::Add(Vec::new()));
            break;
        };
        if rng.u8(..25) == 0 {
            let index = rng.usize(..formula.len());
            // One that may force a literal would stay, and so is left alone.
            let left = formula[index].iter().filter(|&lit| !forced.contains(&-lit));
            if left.collect::<std::collections::HashSet<_>>().len() > 1 {
                let mut clause = formula.swap_remove(index);
                rng.shuffle(&mut clause);
                steps.push(Step::Delete(clause));
            }
            continue;
        }
        let length = rng.usize(1..=3).max(rng.usize(1..=2));
        let lemma = random_clause(rng, VARS + 3, length);
        if is_rat(&formula, &lemma) {
            formula.push(lemma.clone());
            steps.push(Step::Add(lemma));
        }
    }
    steps
}

fn is_complete(steps: &[Step]) -> bool {
    matches!(steps.last(), Some(Step::Add(clause)) if clause.is_empty())
}

/// Formulas that propagation alone does not refute, each with a correct refutation.
fn refutations(seed: u64, count: usize) -> impl Iterator<Item = (Vec<Clause>, Vec<Step>)> {
    let mut rng = Rng::with_seed(seed);
    let attempts = std::iter::repeat_with(move || {
        let formula = random_formula(&mut rng);
        let steps = if is_satisfiable(&formula) {
            Vec::new()
        } else {
            random_proof(&mut rng, &formula)
        };
        (formula, steps)
    });
    attempts
        .filter(|(_, steps)| is_complete(steps) && steps.len() > 1)
        .take(count)
}

/// LRAT as the strictest checkers take it: rising numbers, each hint unit, the conflict last, and
/// every RAT candidate listed in order. As for cake_lpr, a clause that repeats its last open literal is no unit.
fn is_strict_lrat(formula: &[Clause], proof: &str) -> bool {
    let mut clauses: std::collections::BTreeMap<i32, Clause> =
        (1..).zip(formula.to_vec()).collect();
    let mut last_id = formula.len() as i32;
    for line in proof.lines() {
        let numbers: Vec<i32> = line
            .split(' ')
            .filter_map(|word| word.parse().ok())
            .collect();
        let mut lists = numbers[1..].split(|&number| number == 0);
        let lemma = lists.next().unwrap();
        if line.contains('d') {
            assert!(lemma.iter().all(|id| clauses.remove(id).is_some()));
            continue;
        }
        let refutes = |mut false_lits: Clause, hints: &[i32]| {
            if false_lits.iter().any(|lit| false_lits.contains(&-lit)) {
                return hints.is_empty();
            }
            for (index, id) in hints.iter().enumerate() {
                let mut left = clauses[id].clone();
                left.retain(|lit| !false_lits.contains(lit));
                match left[..] {
                    [] => return index + 1 == hints.len(),
                    [unit] if !false_lits.contains(&-unit) => false_lits.push(-unit),
                    _ => return false,
                }
            }
            false
        };
        let hints = lists.next().unwrap();
        let is_shown = if hints.first().is_some_and(|&hint| hint > 0) {
            refutes(lemma.to_vec(), hints)
        } else {
            let mut cases = hints.chunk_by(|_, &next| next > 0);
            let mut candidates = clauses
                .iter()
                .filter(|(_, clause)| clause.contains(&-lemma[0]));
            candidates.all(|(&id, clause)| {
                let others = clause.iter().filter(|&&lit| lit != -lemma[0]);
                let resolvent = lemma.iter().chain(others).copied().collect();
                cases
                    .next()
                    .is_some_and(|case| case[0] == -id && refutes(resolvent, &case[1..]))
            }) && cases.next().is_none()
        };
        if !is_shown || numbers[0] <= last_id {
            return false;
        }
        last_id = numbers[0];
        clauses.insert(last_id, lemma.to_vec());
    }
    clauses.get(&last_id).is_some_and(Vec::is_empty)
}

#[test]
fn correct_proofs_are_verified_and_trim_to_strict_lrat() {
    let mut rat_lemmas = 0;
    for (formula, steps) in refutations(1, 1000) {
        let summary = verified(check(&formula, text(&steps)));
        rat_lemmas += summary
            .unwrap_or_else(|| panic!("{formula:?} {steps:?}"))
            .rat_lemmas;
        assert_eq!(verified(check(&formula, binary(&steps))), summary);
        let lrat = trim(&formula, &text(&steps)).unwrap();
        assert!(is_strict_lrat(&formula, &lrat), "{formula:?}\n{lrat}");
        let again = trim(&formula, lrat.as_bytes()).unwrap();
        assert!(is_strict_lrat(&formula, &again));

        let (clauses, mut packed) = (cnf(&formula), Vec::new());
        let checker = Checker::new(&clauses).with_binary_lrat(&mut packed);
        assert_eq!(
            verified(checker.check(Input::new(&text(&steps)[..])).unwrap()),
            summary
        );
        assert_eq!(packed, crate::lrat::to_binary(&lrat));
        assert_eq!(trim(&formula, &packed), Some(again));
    }
    assert!(rat_lemmas > 100, "{rat_lemmas}");
}

#[test]
fn a_proof_that_holds_is_not_refused_for_want_of_a_trimmed_one() {
    let clauses: [&[i32]; 5] = [&[1], &[2, 3], &[2, -3], &[-2, 3], &[-2, -3]];
    let proof = "5 d 1 0\n6 -1 0 0\n7 2 0 2 3 0\n8 0 7 4 5 0\n";
    assert!(verified(check(&clauses, proof)).is_some());
    let trimmed = Checker::new(&cnf(&clauses))
        .with_lrat(&mut io::sink())
        .check(Input::new(proof.as_bytes()));
    assert!(
        matches!(trimmed, Err(tollens::proof::Error::Untrimmable)),
        "{trimmed:?}"
    );
}

/// A mutant may still be a proof, but then the strict checker must agree with its trimmed form.
#[test]
fn a_lemma_removed_or_changed_is_refused_unless_a_proof_is_left() {
    let mut rng = Rng::with_seed(2);
    let mut refused = 0;
    for (formula, steps) in refutations(2, 300) {
        for index in 0..steps.len() {
            let mut mutant = steps.clone();
            match (&mut mutant[index], rng.u8(..4)) {
                (Step::Add(lemma), 0) if !lemma.is_empty() => lemma[0] = -lemma[0],
                (Step::Add(lemma), 1) if !lemma.is_empty() => drop(lemma.pop()),
                (Step::Add(_), 2) => {
                    mutant[index] = Step::Delete(rng.choice(&formula).unwrap().clone())
                }
                _ => drop(mutant.remove(index)),
            }
            match trim(&formula, &binary(&mutant)) {
                Some(lrat) => assert!(is_strict_lrat(&formula, &lrat), "{formula:?} {mutant:?}"),
                None => refused += 1,
            }
        }
    }
    assert!(refused > 500, "{refused}");
}

#[test]
fn a_proof_cut_off_anywhere_is_refused() {
    for (formula, steps) in refutations(3, 20) {
        let lrat = trim(&formula, &text(&steps)).unwrap().into_bytes();
        for proof in [
            &binary(&steps),
            text(&steps).trim_ascii_end(),
            lrat.trim_ascii_end(),
        ] {
            for length in 0..proof.len() {
                assert!(matches!(
                    check(&formula, &proof[..length]),
                    Report::Refused(_)
                ));
            }
        }
    }
}

#[test]
fn no_proof_of_a_satisfiable_formula_is_verified() {
    let mut rng = Rng::with_seed(4);
    for (mut formula, steps) in refutations(4, 500) {
        let lrat = trim(&formula, &text(&steps)).unwrap();
        // Weakening clauses in place keeps the numbers that the hints use.
        while !is_satisfiable(&formula) {
            let index = rng.usize(..formula.len());
            formula[index].extend(random_clause(&mut rng, VARS, 1));
        }
        for proof in [text(&steps), binary(&steps), lrat.into_bytes()] {
            assert!(matches!(check(&formula, &proof), Report::Refused(_)));
            for _ in 0..10 {
                let mut mutant = proof.clone();
                mutant[rng.usize(..proof.len())] = *rng.choice(b"0123456789 -d\n\0\xff").unwrap();
                let report = Checker::new(&cnf(&formula)).check(Input::new(&mutant[..]));
                assert!(
                    !matches!(report, Ok(Report::Verified(_))),
                    "{formula:?} {mutant:?}"
                );
            }
        }
    }
}

#[test]
fn a_refusal_names_the_step() {
    assert_eq!(
        refusal(
            &[&[1, 2], &[-1, 2], &[1, -2]],
            "c note\n3 0\n\nd 1 5 0\n-1 0\n0\n"
        ),
        "step 3 (line 5): the lemma `-1 0` neither follows by unit propagation nor is RAT"
    );
    let cases: [(&[u8], &str); 11] = [
        (
            b"p cnf 2 4\n",
            "step 1 (line 1): this is a formula's header",
        ),
        (
            b"a\x04\x02\0\x02\x04\0",
            "step 2: expected `a` or `d` in binary DRAT, found byte 0x02; LRAT",
        ),
        (b"0\n", "step 1 (line 1): the empty clause does not follow"),
        (b"1 0\n", "step 2: the proof ends without the empty clause"),
        (
            b"1 0\n2 x 0\n",
            "step 2 (line 2): expected a number, found `x`",
        ),
        (b"a\x02\0a\x04", "step 2: the proof is cut off"),
        (
            b"a\xff\xff\xff\xff\x7f\0",
            "step 1: a literal is past the limit",
        ),
        (
            b"5 1 0 1 9 0\n",
            "step 1 (line 1): lemma 5, `1 0`, is not shown: there is no clause 9",
        ),
        (
            b"4 d 2 0\n5 1 0 1 2 0\n",
            "step 2 (line 2): lemma 5, `1 0`, is not shown: there is no clause 2",
        ),
        (
            b"5 1 0 1 2 0\n5 2 0 5 3 0\n",
            "step 2 (line 2): lemma 5, `2 0`, is not shown: its number is in use",
        ),
        (
            b"5 0 1 2 0\n",
            "step 1 (line 1): lemma 5, `0`, is not shown: clause 1 is neither unit",
        ),
    ];
    for (proof, start) in cases {
        assert!(
            refusal(SQUARE, proof).starts_with(start),
            "{}",
            refusal(SQUARE, proof)
        );
    }
}

#[test]
fn lrat_needs_a_conflict_or_every_resolvent() {
    assert!(refusal(&[&[1]], "2 0 0\n").ends_with("its hints lead to no conflict"));
    let left_out = refusal(&[&[1]], "2 -1 0 0\n3 0 1 2 0\n");
    assert!(left_out.contains("no clause 1:") && left_out.ends_with("left out of a RAT step"));
    assert!(refusal(&[&[1]], "2 -1 0 -1 0\n3 0 1 2 0\n").ends_with("lead to no conflict"));
}

#[test]
fn a_rat_step_may_leave_out_a_clause_that_is_never_used_again() {
    let proof = "5 3 1 0 0\n6 -3 0 0\n7 1 0 1 2 0\n8 0 7 3 4 0\n";
    assert!(verified(check(SQUARE, proof)).is_some());
}

#[test]
fn deleting_a_unit_is_ignored_and_so_cannot_free_its_variable() {
    assert!(refusal(&[&[1]], "d 1 0\n-1 0\n0\n").starts_with("step 2"));
    let formula = [
        vec![3],
        vec![1, 2, -3],
        vec![1, -2],
        vec![-1, 2],
        vec![-1, -2, -3],
    ];
    let summary = verified(check(&formula, "d 3 0\n1 0\n0\n")).unwrap();
    assert_eq!(summary.ignored_deletions, 1);
}

#[test]
fn a_formula_that_propagation_refutes_needs_no_steps() {
    for formula in [
        vec![vec![1], vec![-1, 2], vec![-2], vec![3]],
        vec![vec![1], vec![]],
    ] {
        assert!(is_strict_lrat(&formula, &trim(&formula, b"").unwrap()));
    }
}

#[test]
fn huge_variable_and_clause_numbers_cost_nothing() {
    assert!(verified(check(SQUARE, "268435456 0\n1 -268435456 0\n0\n")).is_some());
    let lrat = "9000000000000 1 0 1 2 0\n9000000000001 0 9000000000000 3 4 0\n";
    assert!(verified(check(SQUARE, lrat)).is_some());
}

#[test]
fn a_check_stops_when_asked_and_reports_a_failed_write() {
    let (cnf, control) = (cnf(SQUARE), Control::new());
    let blocks = Cell::new(0);
    let endless = Input::new(io::repeat(b'\n')).stop_when(|| blocks.replace(blocks.get() + 1) > 20);
    assert_eq!(Checker::new(&cnf).check(endless).unwrap(), Report::Stopped);

    let proof = || Input::new(&b"1 0\n0\n"[..]);
    control.interrupt();
    assert_eq!(
        Checker::new(&cnf)
            .with_control(control)
            .check(proof())
            .unwrap(),
        Report::Stopped
    );

    let mut full: &mut [u8] = &mut [0; 4];
    assert!(matches!(
        Checker::new(&cnf).with_lrat(&mut full).check(proof()),
        Err(Error::Output(_))
    ));
}

#[test]
#[ignore = "needs the corpus and `rate` (cargo install rate)"]
fn rate_verifies_our_proofs_of_satlib_and_we_verify_its_lrat() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments: &[&str]| crate::common::tollens(arguments).in_folder(&folder).run();
    let mut checked = 0;
    for (path, row) in crate::common::answers("satlib") {
        // The benchmark has these too, which take seconds each.
        let is_slow = ["uuf2", "hole9"]
            .iter()
            .any(|name| path.to_string_lossy().contains(name));
        if is_slow || !row.iter().any(|cell| cell == "unsat") {
            continue;
        }
        // A plain copy, as `rate` takes neither tabs nor the trailer.
        let cnf = tollens::dimacs::read(Input::open(&path).unwrap())
            .unwrap()
            .cnf;
        let copy = std::fs::File::create(folder.path().join("f.cnf")).unwrap();
        tollens::dimacs::write(copy, &cnf, tollens::dimacs::Names::default().iter()).unwrap();
        assert_eq!(run(&["f.cnf", "f.drat"]).code, 20, "{path:?}");

        let mut rate = std::process::Command::new("rate");
        rate.args(["f.cnf", "f.drat", "--lrat", "f.lrat"])
            .current_dir(&folder);
        let output = rate.output().expect("`rate` is on the PATH");
        assert!(
            String::from_utf8_lossy(&output.stdout).contains("s VERIFIED")
                && output.status.success(),
            "{path:?}"
        );
        for proof in ["f.drat", "f.lrat"] {
            assert_eq!(
                run(&["check", "f.cnf", proof]).verdict(),
                "s VERIFIED",
                "{path:?}"
            );
        }
        checked += 1;
    }
    assert!(checked >= 30, "{checked}");
}
