//! What holds for a text in any syntax.

use std::time::Duration;

use tollens::control::Control;
use tollens::encode::{self, Encoding, nnf, to_cnf};
use tollens::formula::{Arena, Formula, Name};
use tollens::input::Input;
use tollens::query::{self, Problem};
use tollens::syntax::{Document, Parser, Syntax, parse};

use crate::assert_presentable;
use crate::search::{self, Lits};

/// The text of a file with these bytes, unless it is refused.
pub fn text(bytes: &[u8]) -> Option<String> {
    let mut input = Input::new(bytes);
    let text = input.is_dimacs().and_then(|_| input.read_text());
    text.map_err(|error| assert_presentable(&error.to_string()))
        .ok()
}

/// Parses `text`, and checks the error or else all that is made of the formula. It returns a formula
/// that has no integers.
pub fn check(text: &str, syntax: Syntax) -> Option<(Arena, Formula)> {
    let mut arena = Arena::new();
    let mut parser = Parser::new().keep_statements(true);
    let document = parser.parse(&mut arena, text, syntax);
    let document = document
        .map_err(|error| assert_presentable(&error.render("fuzz.prop", false)))
        .ok()?;
    for warning in document.warnings() {
        assert_presentable(&warning.render("fuzz.prop", false));
    }
    let formula = document.formula();
    if arena.names().len() > 40 {
        return Some((arena, formula));
    }

    if matches!(
        to_cnf(&arena, formula, Encoding::Full),
        Err(encode::Error::Numbers)
    ) {
        assert_solvable(arena, &document);
        return None;
    }

    let statements = document.statements().iter();
    let statements: Vec<Formula> = statements.map(|part| part.formula()).collect();
    let conjunction = arena.and(&statements);
    assert_equivalent(&arena, formula, conjunction);

    let normal = nnf(&mut arena, formula).expect("a small formula has a normal form");
    for shown in [formula, normal] {
        let name_count = arena.names().len();
        let printed = arena.display(shown).to_string();
        assert!(!printed.contains(|c: char| c.is_control() && c != '\n'));
        let copy = parse(&mut arena, &printed, Syntax::Standard).expect(&printed);
        assert_eq!(arena.names().len(), name_count, "{printed}");
        assert_equivalent(&arena, formula, copy);
    }
    for encoding in [Encoding::Full, Encoding::Polarity] {
        assert_encoded(&arena, formula, encoding);
    }
    Some((arena, formula))
}

/// Rows of a truth table, one bit a name: all of them for up to four names, else a spread.
pub fn rows(name_count: usize) -> impl Iterator<Item = u64> {
    let spread = |row: u64| row | row.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 16 << 4;
    (0..1 << name_count.min(4)).map(spread)
}

/// The value of `name` in one of the [`rows`].
pub fn value(row: u64, name: Name) -> bool {
    row >> (name.index() % 64) & 1 == 1
}

/// Integers are encoded only as part of a problem, which checks each model against the terms.
fn assert_solvable(arena: Arena, document: &Document) {
    let solve = |mut problem: Problem| {
        problem.set_control(Control::new().with_time_limit(Duration::from_millis(100)));
        problem.solve().map(drop)
    };
    if let Err(error) = Problem::from_document(arena, document).and_then(solve) {
        assert!(!matches!(error, query::Error::WrongModel));
        assert_presentable(&error.to_string());
    }
}

fn assert_equivalent(arena: &Arena, left: Formula, right: Formula) {
    for row in rows(arena.names().len()).filter(|_| left != right) {
        let evaluate = |formula| arena.evaluate(formula, |name| value(row, name));
        assert_eq!(evaluate(left), evaluate(right), "row {row:b}");
    }
}

fn assert_encoded(arena: &Arena, formula: Formula, encoding: Encoding) {
    let encoded = to_cnf(arena, formula, encoding).expect("a small formula has an encoding");
    let name_count = arena.names().len();
    // The search is exponential in the helpers.
    if encoded.cnf.var_count() > name_count + 16 {
        return;
    }
    let clauses = search::clauses(&encoded.cnf);
    let named = (1 << name_count) - 1;
    for row in rows(name_count) {
        let given = Lits {
            positive: row & named,
            negative: !row & named,
        };
        assert_eq!(
            search::solve(&clauses, given).is_some(),
            arena.evaluate(formula, |name| value(row, name)),
            "{encoding:?}, row {row:b}"
        );
    }
}
