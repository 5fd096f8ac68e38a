//! Formulas as text in the standard syntax, which parses back to the same formula.

use std::fmt::{self, Display, Write};

use rustc_hash::FxHashMap;

use super::{Arena, Connective, Formula, NodeId, Relation, spell};

/// A shared part with more operands than this, all told, gets a `let`. It bounds how much longer
/// the text is than the arena; less would name parts that read better in place.
const LONGEST_REPEATED_PART: usize = 8;

impl Arena {
    /// Shows `formula` in the standard syntax.
    ///
    /// Long parts that occur more than once are defined first, on `let` lines, so the length of
    /// the text is linear in the size of the formula.
    pub fn display(&self, formula: Formula) -> impl Display {
        fmt::from_fn(move |out| {
            let parts = self.parts_to_define(formula);
            let fresh = (1..)
                .map(|n| format!("_{n}"))
                .filter(|name| self.find(name).is_none());
            let mut printer = Printer {
                arena: self,
                defined: FxHashMap::default(),
            };
            for (part, name) in parts.into_iter().zip(fresh) {
                write!(out, "let {name} = ")?;
                printer.write(part.formula(), out)?;
                out.write_char('\n')?;
                printer.defined.insert(part, name);
            }
            printer.write(formula, out)
        })
    }

    /// `formula` on one line of at most `max_chars` characters, which ends in `…` if it was cut.
    pub fn abbreviate(&self, formula: Formula, max_chars: usize) -> String {
        let printer = Printer {
            arena: self,
            defined: FxHashMap::default(),
        };
        let mut out = Capped {
            text: String::new(),
            room: max_chars.saturating_add(1),
        };
        // The only failure is running out of room.
        let _ = printer.write(formula, &mut out);
        truncate(&out.text, max_chars)
    }

    /// The nodes that need a `let`, operands first.
    fn parts_to_define(&self, formula: Formula) -> Vec<NodeId> {
        let mut nodes: Vec<NodeId> = self.nodes_under(formula).collect();
        nodes.sort_unstable();
        let length = formula.node().map_or(0, |root| root.index() + 1);
        let operands = |id| {
            self.shape(id)
                .operands
                .iter()
                .filter_map(|f: &Formula| f.node())
        };
        let mut uses = vec![0u8; length];
        for operand in nodes.iter().flat_map(|&id| operands(id)) {
            uses[operand.index()] = uses[operand.index()].saturating_add(1);
        }
        let mut sizes = vec![0u8; length];
        nodes.retain(|&id| {
            let below: usize = operands(id).map(|id| usize::from(sizes[id.index()])).sum();
            let size = self.shape(id).operands.len() + below;
            let define = uses[id.index()] > 1 && size > LONGEST_REPEATED_PART;
            if !define {
                sizes[id.index()] = u8::try_from(size).unwrap_or(u8::MAX);
            }
            define
        });
        nodes
    }
}

/// The text cut to `max_chars` characters, of which the last is `…` if any were lost.
pub(crate) fn truncate(text: &str, max_chars: usize) -> String {
    if text.chars().nth(max_chars).is_none() {
        return text.to_owned();
    }
    let kept = text.chars().take(max_chars.saturating_sub(1));
    kept.chain((max_chars > 0).then_some('…')).collect()
}

/// Takes characters until it is full, and then fails.
struct Capped {
    text: String,
    room: usize,
}

impl Write for Capped {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for c in text.chars() {
            self.room = self.room.checked_sub(1).ok_or(fmt::Error)?;
            self.text.push(c);
        }
        Ok(())
    }
}

/// How tightly a place or an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Iff,
    Implies,
    Or,
    Xor,
    And,
    Atom,
}

/// An operator's own binding, its text, and what its first and its later operands must reach.
fn layout(connective: Connective) -> (Binding, &'static str, [Binding; 2]) {
    use Binding::*;
    match connective {
        Connective::Iff => (Iff, " <-> ", [Iff, Implies]),
        Connective::Implies => (Implies, " -> ", [Or, Implies]),
        Connective::Or => (Or, " | ", [Xor, Xor]),
        // As a word, since many readers take `^` for and.
        Connective::Xor => (Xor, " xor ", [Xor, And]),
        Connective::And => (And, " & ", [Atom, Atom]),
        Connective::Ite | Connective::Count(..) => (Atom, ", ", [Iff, Iff]),
    }
}

/// A node whose opening is written, with the operands still to come.
struct Open<'a> {
    connective: Connective,
    rest: std::slice::Iter<'a, Formula>,
    is_started: bool,
    needs_closing: bool,
}

struct Printer<'a> {
    arena: &'a Arena,
    defined: FxHashMap<NodeId, String>,
}

impl<'a> Printer<'a> {
    fn write(&self, formula: Formula, out: &mut impl Write) -> fmt::Result {
        let mut stack = Vec::from_iter(self.open(formula, Binding::Iff, out)?);
        while let Some(top) = stack.last_mut() {
            let Some(&operand) = top.rest.next() else {
                if top.needs_closing {
                    out.write_char(')')?;
                }
                stack.pop();
                continue;
            };
            let (_, separator, places) = layout(top.connective);
            let place = places[usize::from(top.is_started)];
            if std::mem::replace(&mut top.is_started, true) {
                out.write_str(separator)?;
            }
            stack.extend(self.open(operand, place, out)?);
        }
        Ok(())
    }

    /// Writes all of a leaf, or what comes before the first operand of a node.
    fn open(
        &self,
        formula: Formula,
        mut place: Binding,
        out: &mut impl Write,
    ) -> Result<Option<Open<'a>>, fmt::Error> {
        if formula == Formula::TRUE || formula == Formula::FALSE {
            return write!(out, "{}", formula == Formula::TRUE).map(|()| None);
        }
        if formula.is_negated() {
            out.write_char('!')?;
            place = Binding::Atom;
        }
        if let Some(name) = formula.name() {
            out.write_str(&spell(self.arena.name(name)))?;
        }
        let Some(id) = formula.node() else {
            return Ok(None);
        };
        if let Some(name) = self.defined.get(&id) {
            return out.write_str(name).map(|()| None);
        }
        let shape = self.arena.shape(id);
        let mut open = Open {
            connective: shape.connective,
            rest: shape.operands.iter(),
            is_started: false,
            needs_closing: true,
        };
        match shape.connective {
            Connective::Ite => out.write_str("ite(")?,
            Connective::Count(relation, bound) => {
                let word = match relation {
                    Relation::AtMost => "atmost",
                    Relation::AtLeast => "atleast",
                    Relation::Exactly => "exactly",
                };
                write!(out, "{word}({bound}")?;
                open.is_started = true;
            }
            infix if layout(infix).0 < place => out.write_char('(')?,
            _ => open.needs_closing = false,
        }
        Ok(Some(open))
    }
}
