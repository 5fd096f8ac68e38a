//! The formulas that a request brings besides its input: premises, a second input, columns.

use super::circuits::{Circuit, Pairing};
use super::context::{Context, UNKNOWN_NAME};
use super::counting::unused_projection;
use super::failure::{Failure, Result};
use super::load::{Content, Keep, kind_of};
use super::parsing::{Method, Parsed, TEXTBOOK};
use super::source::{Source, Text};
use super::subject::{Passage, Role, Subject};
use crate::diagnostic::Diagnostic;
use crate::formula::{Arena, Formula, spell};
use crate::input::Format;
use crate::query::UnknownName;
use crate::syntax::{self, Document, Parser, Syntax, TextKind};

/// Builds a formula, or a term, in the subject's arena.
pub type Build<T = Formula> = Box<dyn Fn(&mut Arena) -> Result<T>>;

pub enum Operand {
    /// A formula in the textbook syntax if the input is in that, and else in the standard syntax.
    /// If the input is DIMACS it may list literals.
    Text(String),
    /// A second input, which is read as the first is.
    Source(Source),
    /// A second input that has been read already.
    Circuit(Circuit),
    /// A line of the suite of this name, which is graded against the input. It may name its result,
    /// and only the input's don't-cares count.
    Answer {
        name: String,
        text: String,
    },
    /// The name of a `let` of the input.
    Let(String),
    Built(Build),
    /// A formula that is built of names that a person has typed, and may have misspelt.
    Typed(Build),
}

const ASSUME: &str = "--assume";
/// Finding the closest name looks at every name, so all premises together report only so many new ones.
const MAX_UNKNOWN_IN_ALL: usize = 100;

impl Subject {
    /// Reads operands over the input's variables, and adds the variables that are new.
    pub(super) fn include(
        &mut self,
        operands: &[Operand],
        pairing: Pairing,
        cx: &Context,
    ) -> Result<()> {
        // Each inclusion copies the arena, so formulas that are built go in together.
        let are_built = |a: &Operand, b: &Operand| a.build().and(b.build()).is_some();
        for run in operands.chunk_by(are_built) {
            let formula = match &run[0] {
                Operand::Let(name) => self.include_let(name)?,
                Operand::Source(source) => self.include_source(source, pairing, cx)?,
                Operand::Circuit(circuit) => self.include_circuit(circuit, pairing)?,
                Operand::Answer { name, text } => {
                    let kind = kind_of(self.options.format.unwrap_or(Format::Strict));
                    self.parser.name_result(true);
                    self.include_text(&Text::new(name, text), kind, false, cx)?
                        .0
                }
                Operand::Text(text) => {
                    let (text, syntax) = (Text::new("<formula>", text), self.syntax_of_operands());
                    // The premises must still see the input's own scope.
                    let (own, kind) = (self.parser.without_options(), TextKind::Formula(syntax));
                    let scope = std::mem::replace(&mut self.parser, own);
                    let formula = self.include_side(&text, kind, self.format.is_clausal(), cx);
                    self.parser = scope;
                    formula?
                }
                Operand::Built(_) | Operand::Typed(_) => {
                    let built = self.include_built(run.iter().filter_map(Operand::build))?;
                    self.operands.extend(built);
                    continue;
                }
            };
            self.operands.push(formula);
        }
        Ok(())
    }

    /// Runs each of `builds` in the problem's arena.
    pub(super) fn include_built<'a, T: 'a>(
        &mut self,
        builds: impl Iterator<Item = &'a Build<T>>,
    ) -> Result<Vec<T>> {
        let mut built = Ok(Vec::new());
        self.problem.include(|arena| {
            built = builds.map(|build| build(arena)).collect();
            Ok(Formula::TRUE)
        })?;
        built
    }

    fn include_let(&mut self, name: &str) -> Result<Formula> {
        let (spelling, known) = (spell(name), self.problem.var_count());
        let read = self.problem.include(|arena| {
            let document = self.parser.parse_more(arena, &spelling, Syntax::Standard)?;
            Ok(document.formula())
        });
        // Any other name has just become a variable, or is a constant.
        let formula = read.ok().filter(|_| self.problem.var_count() == known);
        let reason = || format!("the input has no `let {spelling} = ...`");
        formula.ok_or_else(|| Failure::about("--column", reason()))
    }

    fn include_source(
        &mut self,
        source: &Source,
        pairing: Pairing,
        cx: &Context,
    ) -> Result<Formula> {
        match self.options.read(source, Keep::Formula, |_| (), cx)?.1 {
            Content::Text(text, TextKind::Circuit(kind)) if self.netlist.is_some() => {
                let netlist = self.parser.read_circuit(&text.text, kind);
                let netlist = netlist.map_err(|error| text.failure(error))?.into();
                let name = text.name;
                self.include_circuit(&Circuit { name, netlist }, pairing)
            }
            Content::Text(text, kind) => self.include_side(&text, kind, false, cx),
            Content::Dimacs(file) => {
                self.has_read_clauses = true;
                let counting = file.counting.iter().filter(|_| pairing == Pairing::Names);
                let var_count = file.cnf.var_count();
                cx.warn(counting.filter_map(|it| unused_projection(it, var_count, source)))?;
                Ok(self.problem.include_dimacs(&file)?)
            }
            Content::Wcnf(_) => unreachable!("WCNF is read only when objectives are kept"),
        }
    }

    /// Reads the second side of a comparison, whose don't-cares count as those of the input do.
    fn include_side(
        &mut self,
        text: &Text,
        kind: TextKind,
        takes_literals: bool,
        cx: &Context,
    ) -> Result<Formula> {
        let (formula, document) = self.include_text(text, kind, takes_literals, cx)?;
        if let Some(mut document) = document {
            if let (Some(first), Some(second)) = (&self.pla, &document.pla) {
                document.care =
                    (self.problem).include(|arena| Ok(first.care_beside(second, arena)))?;
            }
            self.leave_out_dont_cares(&document);
        }
        Ok(formula)
    }

    /// Gives the formula of a text, and its document unless it is a list of literals.
    fn include_text(
        &mut self,
        text: &Text,
        kind: TextKind,
        takes_literals: bool,
        cx: &Context,
    ) -> Result<(Formula, Option<Document>)> {
        let is_auto = self.options.is_auto();
        let follows =
            is_auto && self.format == Format::Textbook && matches!(kind, TextKind::Formula(_));
        let kind = if follows { TEXTBOOK } else { kind };
        let method = Method {
            read: Parser::parse_beside,
            kind,
            is_auto,
        };
        let mut read = None;
        let included = self.problem.include(|arena| {
            let parse = |arena: &mut Arena| method.parse(&mut self.parser, arena, text, cx);
            literals_or(parse, &text.text, takes_literals, arena, &mut read)
        });
        let formula = included.map_err(|error| text.failure(error))?;
        let Some(parsed) = read else {
            return Ok((formula, None));
        };
        let document = self.pending.report(parsed, text, cx)?;
        (self.texts).push(Passage::new(Role::Operand, &text.name, &document));
        self.has_objectives |= document.has_objectives();
        self.is_argument |= document.premises().is_some();
        Ok((formula, Some(document)))
    }

    fn leave_out_dont_cares(&mut self, document: &Document) {
        self.has_dont_cares |= document.care != Formula::TRUE;
        self.problem.leave_out_dont_cares(document);
    }

    fn syntax_of_operands(&self) -> Syntax {
        match self.format {
            Format::Textbook => Syntax::Textbook,
            _ => Syntax::Standard,
        }
    }

    /// Adds the premises, and warns of the names in them that the input lacks. A conclusion seldom
    /// mentions all that its premises do, so under one only likely misspellings are reported.
    pub(super) fn assume(
        &mut self,
        premises: &[Operand],
        is_conclusion: bool,
        cx: &Context,
    ) -> Result<()> {
        self.has_premises |= !premises.is_empty();
        let (mut assumed, mut room) = (Vec::new(), MAX_UNKNOWN_IN_ALL);
        for premise in premises {
            let (formula, unknown) = self.assume_one(premise, room, cx)?;
            room -= unknown.len();
            assumed.push((formula, unknown));
        }
        if assumed.iter().all(|(_, unknown)| unknown.is_empty()) {
            return Ok(());
        }
        let arena = self.problem.arena();
        let names = Vec::from_iter(assumed.iter().map(|&(it, _)| arena.variables(it)));
        let mentions = |at: usize, name: &str| {
            (arena.find(name)).is_some_and(|name| names[at].binary_search(&name).is_ok())
        };
        let is_likely = |at: usize, unknown: &UnknownName| {
            let uses = (0..names.len()).filter(|&other| mentions(other, &unknown.name));
            let is_beside = (unknown.closest.as_ref()).is_some_and(|it| mentions(at, it));
            unknown.is_misspelt() && uses.count() <= 1 && !is_beside
        };
        let reports_all = !is_conclusion || self.format.is_clausal();
        let unknown = assumed.iter().enumerate().flat_map(|(at, (_, unknown))| {
            let source = match &premises[at] {
                Operand::Source(source) => source.to_string(),
                _ => ASSUME.to_owned(),
            };
            let reported = (unknown.iter()).filter(move |it| reports_all || is_likely(at, it));
            reported.map(move |it| Diagnostic::warning(UNKNOWN_NAME, it).about(&source))
        });
        cx.warn(unknown)
    }

    /// Gives the premise's formula, and at most `room` of its new names if they were typed.
    fn assume_one(
        &mut self,
        premise: &Operand,
        room: usize,
        cx: &Context,
    ) -> Result<(Formula, Vec<UnknownName>)> {
        let kind = TextKind::Formula(self.syntax_of_operands());
        let takes_literals = self.format.is_clausal();
        let (text, kind) = match premise {
            Operand::Text(text) => (Text::new(ASSUME, text), kind),
            Operand::Source(source) => self.options.read_further_file(source, cx)?,
            _ => (Text::new(ASSUME, ""), kind),
        };
        let method = Method {
            read: Parser::parse_as,
            kind,
            is_auto: self.options.is_auto(),
        };
        let (mut formula, mut read) = (Ok(Formula::TRUE), None);
        let room = if matches!(premise, Operand::Built(_)) {
            0
        } else {
            room
        };
        let build = |arena: &mut Arena| {
            let parse = |arena: &mut Arena| method.parse(&mut self.parser, arena, &text, cx);
            formula = match premise.build() {
                Some(build) => build(arena),
                None => Ok(literals_or(
                    parse,
                    &text.text,
                    takes_literals,
                    arena,
                    &mut read,
                )?),
            };
            Ok(*formula.as_ref().unwrap_or(&Formula::TRUE))
        };
        let assumed = self.problem.assume_in_place(build, room);
        let formula = formula?;
        let unknown = assumed.map_err(|error| text.failure(error))?;
        if let Some(parsed) = read {
            if parsed.document.has_objectives() {
                let reason =
                    "a premise always holds; soft statements and objectives go in the input";
                return Err(Failure::about(&text.name, reason));
            }
            let document = self.pending.report(parsed, &text, cx)?;
            (self.texts).push(Passage::new(Role::Premise, &text.name, &document));
            self.leave_out_dont_cares(&document);
            self.is_argument |= document.premises().is_some();
        }
        Ok((formula, unknown))
    }
}

impl Operand {
    fn build(&self) -> Option<&Build> {
        match self {
            Operand::Built(build) | Operand::Typed(build) => Some(build),
            _ => None,
        }
    }
}

/// Reads `text` as a list of literals where that is allowed, or else leaves what `parse` makes of
/// it in `read`.
fn literals_or(
    parse: impl FnOnce(&mut Arena) -> std::result::Result<Parsed, syntax::Error>,
    text: &str,
    takes_literals: bool,
    arena: &mut Arena,
    read: &mut Option<Parsed>,
) -> std::result::Result<Formula, syntax::Error> {
    match takes_literals.then(|| literals(text, arena)).flatten() {
        Some(literals) => Ok(literals),
        None => Ok(read.insert(parse(arena)?).document.formula()),
    }
}

/// Makes the conjunction of a list of DIMACS literals, such as `3 -7` or `3,-7 0`, if `text` is one.
fn literals(text: &str, arena: &mut Arena) -> Option<Formula> {
    let words = text.split(|c: char| c.is_whitespace() || c == ',' || c == '&');
    let words = words.filter(|word| !word.is_empty());
    let numbers = words.map(|word| word.replacen(['!', '~'], "-", 1).parse().ok());
    let numbers: Vec<i32> = numbers.collect::<Option<_>>()?;
    let numbers = numbers.strip_suffix(&[0]).unwrap_or(&numbers);
    if numbers.is_empty() || numbers.contains(&0) {
        return None;
    }
    let literal = |number: &i32| {
        let variable = arena.variable(&number.unsigned_abs().to_string());
        variable.negated_if(*number < 0)
    };
    let literals: Vec<Formula> = numbers.iter().map(literal).collect();
    Some(arena.and(&literals))
}
