//! `optimize` and `fix` against brute force, from text.

use fastrand::Rng;
use tollens::control::Control;
use tollens::encode::Encoding;
use tollens::query::{Assignment, Error, Problem, Reason};

const VARS: usize = 6;
const NAMES: &str = "let all = v0 & v1 & v2 & v3 & v4 & v5\n";

/// A formula, and the rows of its truth table in which it holds.
fn random_formula(rng: &mut Rng, depth: usize) -> (String, u64) {
    if depth == 0 || rng.usize(..4) == 0 {
        let var = rng.usize(..VARS);
        let rows = (0..64).map(|row| (row >> var & 1) << row).sum::<u64>();
        return match rng.usize(..21) {
            0 => ("true".to_owned(), u64::MAX),
            1..11 => (format!("v{var}"), rows),
            _ => (format!("!v{var}"), !rows),
        };
    }
    let [(a, x), (b, y)] = [(); 2].map(|()| random_formula(rng, depth - 1));
    match rng.usize(..5) {
        0 => (format!("({a} & {b})"), x & y),
        1 => (format!("({a} xor {b})"), x ^ y),
        2 => (format!("(sum(2 if {a}, -3 if {b}) < 1)"), !x | y),
        _ => (format!("({a} | {b})"), x | y),
    }
}

fn row_of(model: &Assignment<'_>) -> usize {
    let lits = model.lits().filter(|lit| lit.is_positive());
    lits.map(|lit| 1 << lit.var().index()).sum()
}

#[test]
fn the_optimum_of_one_or_several_objectives_is_that_of_brute_force() {
    let (mut optima, mut with_several_rounds) = (0, 0);
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let (mut text, mut models) = (NAMES.to_owned(), u64::MAX);
        for _ in 0..rng.usize(1..4) {
            let (rule, rows) = random_formula(rng, 2);
            (text, models) = (format!("{text}{rule}\n"), models & rows);
        }
        // Each objective's sign and terms, with all soft statements in the place of the first.
        let (mut objectives, mut soft) = (Vec::<(i128, Vec<(i64, u64)>)>::new(), None);
        let scale = [1, 5, 1000, i64::MAX][rng.usize(..4)];
        for _ in 0..rng.usize(..5) {
            let terms = Vec::from_iter(
                (0..rng.usize(1..6)).map(|_| (rng.i64(-scale / 2..=scale), random_formula(rng, 1))),
            );
            let written = |form: fn(i64, &str) -> String| {
                Vec::from_iter(terms.iter().map(|(w, (f, _))| form(*w, f)))
            };
            let kind = rng.usize(..3);
            if kind == 2 {
                text += &written(|w, f| format!("soft {w}: {f}\n")).concat();
                if *soft.get_or_insert(objectives.len()) == objectives.len() {
                    objectives.push((1, Vec::new()));
                }
                objectives[soft.unwrap()]
                    .1
                    .extend(terms.iter().map(|&(w, (_, rows))| (w, !rows)));
            } else {
                let (word, sign) = [("minimize", 1), ("maximise", -1)][kind];
                text += &format!(
                    "{word} sum({})\n",
                    written(|w, f| format!("{w} if {f}")).join(", ")
                );
                objectives.push((
                    sign,
                    terms.iter().map(|&(w, (_, rows))| (w, rows)).collect(),
                ));
            }
        }
        let values = |row: usize| -> Vec<i128> {
            let value = |terms: &[(i64, u64)]| {
                terms
                    .iter()
                    .map(|&(w, rows)| i128::from(w) * i128::from(rows >> row & 1))
                    .sum()
            };
            objectives.iter().map(|(_, terms)| value(terms)).collect()
        };
        let rank = |&row: &usize| {
            Vec::from_iter(
                values(row)
                    .iter()
                    .zip(&objectives)
                    .map(|(value, it)| value * it.0),
            )
        };
        let best = (0..64)
            .filter(|row| models >> row & 1 == 1)
            .min_by_key(rank);

        let mut problem = Problem::parse(&text).unwrap();
        problem.set_encoding([Encoding::Full, Encoding::Polarity][rng.usize(..2)]);
        let found = problem.optimize().unwrap();
        assert_eq!(
            found.as_ref().map(|it| it.values().to_vec()),
            best.map(values),
            "{text}"
        );
        let Some(found) = found else { continue };
        let row = row_of(found.model());
        assert!(
            found.is_optimal() && models >> row & 1 == 1 && values(row) == found.values(),
            "{text}"
        );
        assert_eq!(
            found.bound(),
            found.values().first().copied().unwrap_or(0),
            "{text}"
        );
        let broken: i128 = found.broken().iter().map(|&(_, weight)| weight).sum();
        assert_eq!(broken, soft.map_or(0, |at| found.values()[at]), "{text}");
        optima += 1;
        with_several_rounds += usize::from(scale == i64::MAX && objectives.len() > 1);
    }
    assert!(
        optima > 300 && with_several_rounds > 20,
        "{optima} {with_several_rounds}"
    );
}

#[test]
fn a_fix_drops_as_few_statements_as_brute_force() {
    let mut with_several = 0;
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let rules = Vec::from_iter((0..rng.usize(2..14)).map(|_| random_formula(rng, 2)));
        let text = rules
            .iter()
            .fold(NAMES.to_owned(), |text, rule| text + &rule.0 + "\n");
        let (premise, allowed) = random_formula(rng, 2);
        let mut problem = Problem::parse(&text).unwrap();
        problem.assume(&premise).unwrap();
        let false_lines = |row: usize| {
            Vec::from_iter(
                (2..)
                    .zip(&rules)
                    .filter(|(_, rule)| rule.1 >> row & 1 == 0)
                    .map(|(line, _)| line),
            )
        };
        let fewest = (0..64)
            .filter(|row| allowed >> row & 1 == 1)
            .map(|row| false_lines(row).len())
            .min();
        let fix = problem.fix().unwrap();
        assert_eq!(
            fix.as_ref().map(|fix| fix.dropped().len()),
            fewest,
            "{text}"
        );
        let Some(fix) = fix else { continue };
        let lines = fix.dropped().iter().map(|reason| match reason {
            Reason::Statement(statement) => statement.line(),
            other => panic!("{other:?}"),
        });
        let row = row_of(fix.model());
        assert!(
            fix.is_minimal() && allowed >> row & 1 == 1 && lines.eq(false_lines(row)),
            "{text}"
        );
        with_several += usize::from(fewest > Some(1));
    }
    assert!(with_several > 50, "{with_several}");
}

#[test]
fn the_control_tells_the_value_and_the_bound_and_can_stop_the_search() {
    let mut problem = Problem::parse("!(a & b); maximize sum(3 if a, 4 if b, -1 if true)").unwrap();
    let control = Control::new();
    problem.set_control(control.clone());
    problem.optimize().unwrap();
    assert_eq!(control.objective(), Some((3, 3)));
    control.interrupt();
    assert!(matches!(problem.optimize(), Err(Error::Stopped)));
}
