//! `Problem::simplify` against truth tables and brute force.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use fastrand::Rng;
use tollens::cnf::{Cnf, Lit};
use tollens::control::Control;
use tollens::formula::{Arena, Formula};
use tollens::query::{Error, Form, Problem, Simplified, SimplifyOptions};
use tollens::syntax::{self, Syntax};

/// The variables of a case are `x0`, `x1` and so on, and bit `i` of a point is the value of `xi`.
type Point = u32;

/// A term as the variables that it fixes, and their values.
type Cube = (Point, Point);

fn random_formula(rng: &mut Rng, variables: usize, leaves: usize) -> String {
    let sign = ["", "!"][rng.usize(..2)];
    if leaves == 1 {
        return match rng.usize(..40) {
            0 => format!("{sign}true"),
            _ => format!("{sign}x{}", rng.usize(..variables)),
        };
    }
    let left = rng.usize(1..leaves);
    let [a, b] = [left, leaves - left].map(|leaves| random_formula(rng, variables, leaves));
    let [c, d] = [(); 2].map(|()| random_formula(rng, variables, 1));
    match rng.usize(..24) {
        0 => format!("{sign}ite({c}, {a}, {b})"),
        1 => format!("{sign}atmost({}, {a}, {b}, {c}, {d})", rng.usize(..5)),
        2 => format!("{sign}atleast({}, {a}, {b}, {c})", rng.usize(..5)),
        3 => format!("{sign}exactly({}, {a}, {b}, {c})", rng.usize(..4)),
        kind => {
            let operator = ["&", "|", "&", "|", "&", "|", "^", "->", "<->", "->"][kind % 10];
            format!("{sign}({a} {operator} {b})")
        }
    }
}

/// A function with no structure, which is where covering is hard.
fn random_minterms(rng: &mut Rng, variables: usize, density: f64) -> String {
    let term = |point: Point| {
        let literal = |var| format!("{}x{var}", ["!", ""][(point >> var & 1) as usize]);
        format!(
            " | {}",
            Vec::from_iter((0..variables).map(literal)).join(" & ")
        )
    };
    let points = (0..1 << variables).filter(|_| rng.f64() < density);
    format!("false{}", points.map(term).collect::<String>())
}

fn index(name: &str) -> Option<u32> {
    name.strip_prefix('x')?.parse().ok()
}

/// The value of a text at each point. Other names are true.
fn table(text: &str, variables: usize) -> Vec<bool> {
    let mut arena = Arena::new();
    let formula = syntax::parse(&mut arena, text, Syntax::Standard).unwrap();
    let value =
        |point: Point, name| index(arena.name(name)).is_none_or(|var| point >> var & 1 == 1);
    let values =
        (0..1 << variables).map(|point| arena.evaluate(formula, |name| value(point, name)));
    values.collect()
}

fn written_literals(text: &str) -> usize {
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
    let uses = words.filter(|word| index(word).is_some() || word.starts_with('_'));
    uses.count() - text.matches("let ").count()
}

struct Case {
    input: String,
    premise: String,
    variables: usize,
    /// The variables that are projected away.
    hidden: Point,
}

impl Case {
    fn random(rng: &mut Rng, variables: usize) -> Case {
        let formula = |rng: &mut Rng, leaves, density| match rng.usize(..3) {
            0 if variables <= 5 => random_minterms(rng, variables, density),
            _ => random_formula(rng, variables, leaves),
        };
        let leaves = rng.usize(1..25);
        Case {
            input: formula(rng, leaves, 0.55),
            premise: if rng.bool() {
                formula(rng, 4, 0.8)
            } else {
                "true".into()
            },
            variables,
            hidden: 0,
        }
    }

    fn problem(&self, input: &str) -> Problem {
        let mut arena = Arena::new();
        (0..self.variables).for_each(|var| _ = arena.variable(&format!("x{var}")));
        let formula = syntax::parse(&mut arena, input, Syntax::Standard).unwrap();
        let mut problem = Problem::new(arena, formula).unwrap();
        problem.assume(&self.premise).unwrap();
        if self.hidden != 0 {
            let shown = problem
                .vars()
                .filter(|var| self.hidden >> var.index() & 1 == 0);
            problem.project(shown).unwrap();
        }
        problem
    }

    /// What the result must be at each point; `None` for a don't-care.
    fn wanted(&self) -> Vec<Option<bool>> {
        let [input, care] = [&self.input, &self.premise].map(|text| table(text, self.variables));
        let hidden = self.hidden as usize;
        let at = |point: usize| {
            let alike = (0..input.len()).filter(|other| (other ^ point) & !hidden == 0);
            alike
                .filter(|&other| care[other])
                .map(|other| input[other])
                .max()
        };
        (0..input.len()).map(at).collect()
    }

    fn assert_agrees(&self, result: &Simplified<'_>) {
        let text = result.to_string();
        let pairs = self.wanted().into_iter().zip(table(&text, self.variables));
        let is_right = pairs
            .into_iter()
            .all(|(wanted, found)| wanted.is_none_or(|w| w == found));
        assert!(
            is_right,
            "{} under {} is not {text}",
            self.input, self.premise
        );
        assert_eq!(result.literals(), written_literals(&text), "{text}");
    }

    /// The primes through the points where the result must be `value`, and those points.
    fn primes(&self, value: bool) -> (BTreeSet<Cube>, Vec<Point>) {
        let wanted = self.wanted();
        let all = 0..1 << self.variables;
        let points =
            |value| Vec::from_iter(all.clone().filter(|&p| wanted[p as usize] == Some(value)));
        let (on, off) = (points(value), points(!value));
        let is_implicant =
            |(fixed, values): Cube| off.iter().all(|point| (point ^ values) & fixed != 0);
        let is_prime = |&(fixed, values): &Cube| {
            let mut bits = (0..self.variables)
                .map(|var| 1 << var)
                .filter(|bit| fixed & bit != 0);
            is_implicant((fixed, values)) && !bits.any(|bit| is_implicant((fixed ^ bit, values)))
        };
        let through = |&point: &Point| all.clone().map(move |fixed| (fixed, point & fixed));
        (on.iter().flat_map(through).filter(is_prime).collect(), on)
    }
}

/// The terms and literals of the best cover, by trying each prime through the first open point.
fn best_cover(
    primes: &BTreeSet<Cube>,
    open: Vec<Point>,
    known: &mut BTreeMap<Vec<Point>, (usize, usize)>,
) -> (usize, usize) {
    if open.is_empty() || known.contains_key(&open) {
        return known.get(&open).copied().unwrap_or_default();
    }
    let through = primes
        .iter()
        .filter(|(fixed, values)| open[0] & fixed == *values);
    let costs = through.map(|&(fixed, values)| {
        let left = open.iter().copied().filter(|point| point & fixed != values);
        let (terms, literals) = best_cover(primes, left.collect(), known);
        (terms + 1, literals + fixed.count_ones() as usize)
    });
    let best = costs.min().unwrap();
    known.insert(open, best);
    best
}

/// The terms, or the negated clauses, over the case's own variables.
fn cubes(result: &Simplified<'_>, variables: usize, value: bool) -> Vec<Cube> {
    let add = |(fixed, values): Cube, lit: &Lit| {
        let bit = 1 << lit.var().index();
        (
            fixed | bit,
            values | (bit * Point::from(lit.is_positive() == value)),
        )
    };
    let cube = |term: &Vec<Lit>| {
        term.iter()
            .filter(|l| l.var().index() < variables)
            .fold((0, 0), add)
    };
    result.terms().unwrap().iter().map(cube).collect()
}

/// With these many more variables in every term, a function is a table, cubes, and the solver's.
const PADDINGS: [usize; 3] = [0, 17, 65];

/// An input whose terms, or clauses, are those of `input` with `count` more literals each.
fn padded(input: &str, count: usize, value: bool) -> String {
    let operator = if value { "& " } else { "| !" };
    let padding: String = (0..count).map(|at| format!(" {operator}p{at}")).collect();
    format!("({input}){padding}")
}

#[test]
fn a_dnf_or_cnf_is_as_small_as_brute_force_finds() {
    let mut rng = Rng::with_seed(1);
    for round in 0..240 {
        let case = Case::random(&mut rng, 2 + round % 4);
        let (form, value) = [(Form::Dnf, true), (Form::Cnf, false)][rng.usize(..2)];
        let (primes, points) = case.primes(value);
        let best = best_cover(&primes, points.clone(), &mut BTreeMap::new());
        for padding in PADDINGS {
            let problem = case.problem(&padded(&case.input, padding, value));
            let result = problem.simplify(form.into()).unwrap();
            let found = cubes(&result, case.variables, value);
            let literals = found.iter().map(|cube| cube.0.count_ones() as usize).sum();
            let context = format!("{form} of {} under {}, {padding}", case.input, case.premise);
            assert!(result.is_minimal(), "{context}");
            assert_eq!((found.len(), literals), best, "{context}");
            assert!(found.iter().all(|cube| primes.contains(cube)), "{context}");
            let is_covered = |point: &Point| found.iter().any(|cube| point & cube.0 == cube.1);
            assert!(points.iter().all(is_covered), "{context}");
        }
    }
}

#[test]
fn the_primes_are_prime_and_complete() {
    let mut rng = Rng::with_seed(2);
    for round in 0..120 {
        let case = Case::random(&mut rng, 2 + round % 6);
        let wanted = Vec::from_iter(case.primes(true).0);
        for padding in PADDINGS {
            let problem = case.problem(&padded(&case.input, padding, true));
            let result = problem.simplify(Form::Primes.into()).unwrap();
            let mut found = cubes(&result, case.variables, true);
            found.sort_unstable();
            assert_eq!(found, wanted, "{} under {}", case.input, case.premise);
        }
    }
}

#[test]
fn the_canonical_forms_list_the_rows_of_the_table_in_order() {
    let mut rng = Rng::with_seed(3);
    for round in 0..60 {
        let case = Case::random(&mut rng, 1 + round % 5);
        let problem = case.problem(&case.input);
        for (form, value) in [(Form::Minterms, true), (Form::Maxterms, false)] {
            let mut rows = case.primes(value).1;
            rows.sort_by_key(|point| point.reverse_bits());
            let rows = Vec::from_iter(rows.into_iter().map(|row| ((1 << case.variables) - 1, row)));
            let result = problem.simplify(form.into()).unwrap();
            assert_eq!(
                cubes(&result, case.variables, value),
                rows,
                "{}",
                case.input
            );
        }
    }
}

#[test]
fn every_form_reads_back_as_the_input_or_its_projection() {
    let mut rng = Rng::with_seed(4);
    for round in 0..150 {
        let mut case = Case::random(&mut rng, 2 + round % 6);
        case.hidden = rng.u32(..1 << case.variables) * u32::from(rng.bool());
        let problem = case.problem(&case.input);
        for &form in Form::ALL {
            let result = problem.simplify(form.into()).unwrap();
            case.assert_agrees(&result);
            let is_hidden = |var: &usize| case.hidden >> var & 1 == 1;
            let mut hidden = (0..case.variables).filter(is_hidden);
            assert!(!hidden.any(|var| result.to_string().contains(&format!("x{var}"))));
        }
    }
}

#[test]
fn the_shortest_form_is_never_longer_and_minimal_only_if_it_needs_each_variable() {
    let mut rng = Rng::with_seed(5);
    for round in 0..250 {
        let case = Case::random(&mut rng, 1 + round % 8);
        let problem = case.problem(&case.input);
        let result = problem.simplify(Form::Shortest.into()).unwrap();
        case.assert_agrees(&result);
        assert!(result.literals() <= written_literals(&case.input));
        for form in [Form::Dnf, Form::Cnf] {
            assert!(result.literals() <= problem.simplify(form.into()).unwrap().literals());
        }
        let wanted = case.wanted();
        let differs = |point: usize, var: usize| {
            wanted[point].zip(wanted[point ^ 1 << var]) == Some((true, false))
        };
        let is_needed = |&var: &usize| (0..wanted.len()).any(|point| differs(point, var));
        let needed = (0..case.variables).filter(is_needed).count();
        assert_eq!(
            result.is_minimal(),
            result.literals() == needed,
            "{}",
            case.input
        );
    }
}

#[test]
fn each_rule_keeps_its_meaning_and_just_the_implied_ones_go() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..80 {
        let rule = |_| {
            let [a, b] = [2, 1].map(|leaves| random_formula(&mut rng, 5, leaves));
            format!("{a} | {b}")
        };
        let rules: Vec<String> = (0..6).map(rule).collect();
        let text: String = (rules.iter().zip(0..))
            .map(|(rule, at)| format!("r{at}: {rule}\n"))
            .collect();
        let problem = Problem::parse(&text).unwrap();
        let result = problem.simplify(Form::Shortest.into()).unwrap();
        assert_eq!(table(&result.to_string(), 5), table(&text, 5));
        let mut kept = Vec::new();
        for (rule, &(_, formula)) in rules.iter().zip(result.rules()) {
            if let Some(formula) = formula {
                kept.push(table(rule, 5));
                assert_eq!(
                    table(&result.arena().display(formula).to_string(), 5),
                    table(rule, 5)
                );
            }
        }
        for at in 0..kept.len() {
            let breaks_it_alone =
                |point| (0..kept.len()).all(|rule| kept[rule][point] == (rule != at));
            assert!((0..32).any(breaks_it_alone), "{text}");
        }
    }
}

fn simplified(text: &str, form: Form) -> String {
    let problem = Problem::parse(text).unwrap();
    problem.simplify(form.into()).unwrap().to_string()
}

#[test]
fn factors_and_connectives_are_found() {
    for (input, shortest) in [
        ("e & !d | !e", "!e | !d"),
        ("a&b | a&c | a&d", "a & (b | c | d)"),
        ("a ^ b ^ c", "a xor b xor c"),
        ("a&b&c | a&!b&!c | !a&b&!c | !a&!b&c", "a xor b xor c"),
        ("a&b | !a&!b", "a <-> b"),
        ("!a | b | !c", "a & c -> b"),
        ("a&c | a&d | b&c | b&d", "(a | b) & (c | d)"),
        ("(a -> b) & (b -> c) & (a -> c)", "(a -> b) & (b -> c)"),
        ("!(!a & !b) & true", "a | b"),
        ("!(a & b)", "!(a & b)"),
        ("atmost(1, a, b, c) & !c & !b", "!b & !c"),
        ("(p -> q) & p -> q", "true"),
    ] {
        let [found, wanted] = [&simplified(input, Form::Shortest), shortest].map(|text| {
            let mut signs = Vec::from_iter(text.chars());
            signs.sort_unstable();
            signs
        });
        assert_eq!(
            found,
            wanted,
            "{input}: {}",
            simplified(input, Form::Shortest)
        );
    }
    assert_eq!(simplified("a&b | !a&c | b&c", Form::Dnf), "a & b | !a & c");
}

fn joined(count: usize, operand: impl Fn(usize) -> String, operator: &str) -> String {
    Vec::from_iter((0..count).map(operand)).join(operator)
}

#[test]
fn a_rule_set_over_200_variables_loses_its_shortcuts() {
    let chain = joined(199, |at| format!("x{at} -> x{}", at + 1), "\n");
    let shortcuts = joined(50, |at| format!("x{at} & y -> x{}", 3 * at + 7), "\n");
    let problem = Problem::parse(&format!("{shortcuts}\n{chain}")).unwrap();
    let cnf = problem.simplify(Form::Cnf.into()).unwrap();
    assert_eq!((cnf.literals(), cnf.is_minimal()), (398, true));
}

#[test]
fn many_hidden_variables_are_eliminated() {
    let text = "exactly(1, x[i] for i in 1..80); forall i in 1..80: x[i] <-> y[i] & z[i]";
    let mut problem = Problem::parse(text).unwrap();
    problem
        .project(["x[1]", "x[2]", "y[1]"].map(|name| problem.var(name).unwrap()))
        .unwrap();
    let cnf = problem.simplify(Form::Cnf.into()).unwrap();
    assert_eq!(cnf.to_string(), "(!x[1] | !x[2]) & (!x[1] | y[1])");
}

#[test]
fn every_other_link_of_a_long_chain_is_resolved_away() {
    let text = "forall i in 1..100: (x[i] -> y[i] | z[i]) & (y[i] | z[i] -> x[i+1])";
    let mut problem = Problem::parse(text).unwrap();
    let shown = Vec::from_iter(
        problem
            .vars()
            .filter(|&var| problem.name(var).starts_with('x')),
    );
    problem.project(shown).unwrap();
    let cnf = problem.simplify(Form::Cnf.into()).unwrap();
    assert_eq!((cnf.literals(), cnf.is_minimal()), (200, true));
}

#[test]
fn a_form_that_explodes_is_refused() {
    let problem = Problem::parse(&joined(16, |at| format!("x{at}"), " ^ ")).unwrap();
    for form in [Form::Dnf, Form::Cnf, Form::Primes] {
        let error = problem.simplify(form.into()).unwrap_err();
        assert!(matches!(error, Error::FormTooLarge(refused) if refused == form));
    }
    assert_eq!(
        problem.simplify(Form::Shortest.into()).unwrap().literals(),
        16
    );
}

#[test]
fn clauses_keep_their_numbers_and_their_unused_variables() {
    let mut cnf = Cnf::new();
    for clause in [[3, 1], [3, -1]] {
        cnf.add_clause(&clause.map(|number| Lit::from_dimacs(number).unwrap()));
    }
    let problem = Problem::from(cnf);
    let terms = |form: Form| {
        problem
            .simplify(form.into())
            .unwrap()
            .terms()
            .unwrap()
            .to_vec()
    };
    assert_eq!(terms(Form::Dnf), [[Lit::from_dimacs(3).unwrap()]]);
    assert_eq!(terms(Form::Minterms).len(), 4);
}

#[test]
fn a_stop_gives_the_best_so_far_and_no_claim() {
    let text = joined(20, |at| format!("x{at} & y | x{at} & !y"), " | ");
    let mut problem = Problem::parse(&text).unwrap();
    problem.set_control(Control::new().with_time_limit(Duration::ZERO));
    for form in [Form::Shortest, Form::Dnf] {
        let mut options = SimplifyOptions::from(form);
        options.exact = true;
        let result = problem.simplify(options).unwrap();
        assert!(result.was_stopped() && !result.is_minimal());
        assert_eq!(result.literals(), 80);
    }
    assert!(matches!(
        problem.simplify(Form::Primes.into()),
        Err(Error::Stopped)
    ));
}

#[test]
fn depth_and_sharing_cost_no_stack_and_no_copies() {
    let mut arena = Arena::new();
    let mut formula = Formula::TRUE;
    for at in 0..3000 {
        let [x, y] = ["x", "y"].map(|name| arena.variable(&format!("{name}{at}")));
        let (with_x, with_y) = (arena.and(&[formula, x]), arena.and(&[!formula, y]));
        formula = arena.or(&[with_x, with_y]);
    }
    let mut problem = Problem::new(arena, formula).unwrap();
    problem.set_control(Control::new().with_time_limit(Duration::from_millis(300)));
    let result = problem.simplify(Form::Shortest.into()).unwrap();
    assert!(result.literals() <= 20 * 3000);
    assert!(Problem::parse(&result.to_string()).is_ok());
}
