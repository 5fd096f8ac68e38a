//! A second reader of the strict and the Limboole syntax, to disagree with the first.

use tollens::syntax::Syntax;

use crate::formula::{self, rows, value};

/// Checks that Tollens takes just the texts that the syntax allows, and in their meaning.
pub fn check(bytes: &[u8], syntax: Syntax) {
    let Some(text) = formula::text(bytes) else {
        return;
    };
    let parsed = formula::check(&text, syntax);
    // The second reader knows nothing of what editors add to a text.
    if !text
        .bytes()
        .all(|byte| matches!(byte, b' '..=b'~' | b'\n' | b'\t'))
    {
        return;
    }
    let Some((arena, formula)) = parsed else {
        assert_eq!(evaluate(&text, syntax, &|_| true), None, "refused");
        return;
    };
    for row in rows(arena.names().len()) {
        let by_text = |name: &str| value(row, arena.find(name).expect(name));
        let expected = evaluate(&text, syntax, &by_text);
        let found = arena.evaluate(formula, |name| value(row, name));
        assert_eq!(Some(found), expected, "row {row:b}");
    }
}

/// The truth value of `text`, unless it is malformed.
fn evaluate(text: &str, syntax: Syntax, value: &dyn Fn(&str) -> bool) -> Option<bool> {
    let mut reader = Reader {
        rest: text,
        is_strict: syntax == Syntax::Strict,
        value,
    };
    let result = reader.equivalence()?;
    reader.skip_blanks();
    reader.rest.is_empty().then_some(result)
}

struct Reader<'a> {
    rest: &'a str,
    is_strict: bool,
    value: &'a dyn Fn(&str) -> bool,
}

impl Reader<'_> {
    fn equivalence(&mut self) -> Option<bool> {
        let mut result = self.implication()?;
        while self.take(&[], &["<->"]) {
            result = result == self.implication()?;
        }
        Some(result)
    }

    fn implication(&mut self) -> Option<bool> {
        let left = self.disjunction()?;
        if self.take(&[], &["->"]) {
            Some(!left | self.disjunction()?)
        } else if !self.rest.starts_with("<->") && self.take(&[], &["<-"]) {
            Some(left | !self.disjunction()?)
        } else {
            Some(left)
        }
    }

    fn disjunction(&mut self) -> Option<bool> {
        let mut result = self.conjunction()?;
        while self.take(&["+"], &["|", "/"]) {
            result |= self.conjunction()?;
        }
        Some(result)
    }

    fn conjunction(&mut self) -> Option<bool> {
        let mut result = self.operand()?;
        while self.take(&["*"], &["&"]) {
            result &= self.operand()?;
        }
        Some(result)
    }

    fn operand(&mut self) -> Option<bool> {
        if self.take(&["-"], &["-", "!", "~"]) {
            return Some(!self.operand()?);
        }
        if self.take(&["("], &["("]) {
            let result = self.equivalence()?;
            return self.take(&[")"], &[")"]).then_some(result);
        }
        let marks = if self.is_strict { "" } else { "-_.[]$@" };
        let is_foreign = |c: char| !c.is_ascii_alphanumeric() && !marks.contains(c);
        let name = self.rest.split(is_foreign).next()?.trim_end_matches('-');
        let starts_with_letter = name.chars().next()?.is_ascii_alphabetic();
        self.rest = &self.rest[name.len()..];
        (!self.is_strict || starts_with_letter && name.len() <= 10).then(|| (self.value)(name))
    }

    /// Passes over an operator, if it comes next in one of its spellings.
    fn take(&mut self, strict: &[&str], limboole: &[&str]) -> bool {
        self.skip_blanks();
        let spellings = if self.is_strict { strict } else { limboole };
        let rest = spellings.iter().find_map(|s| self.rest.strip_prefix(s));
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    fn skip_blanks(&mut self) {
        self.rest = self.rest.trim_start();
        while !self.is_strict && self.rest.starts_with('%') {
            self.rest = self.rest.trim_start_matches(|c| c != '\n').trim_start();
        }
    }
}
