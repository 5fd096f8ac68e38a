//! Expansion: running a template to build its formula.
//!
//! A template with loops is first rehearsed, counting steps and building nothing, so that one
//! that is too big is refused before it has taken any memory.

use super::arithmetic::Arithmetic;
use super::clues::Families;
use super::error::{Fallible, Fault};
use super::scope::{Constant, Members, Scope, Value, Word};
use super::span::Span;
use super::template::{Binding, Instruction, Loop, Quantifier, Template};
use crate::formula::{Arena, Connective, Formula, Relation};
use crate::input::{excerpt, unquote};

/// A step is giving an index a value, or building a name or a connective under a binding.
/// A fuzzer gets a limit that it can reach many times a second.
#[allow(unexpected_cfgs)]
const STEP_LIMIT: u64 = if cfg!(fuzzing) { 2_000 } else { 50_000_000 };
/// So many bytes of a name, or arithmetic instructions, count as a further step. It makes the
/// limit bound time and memory whatever the body is, yet leaves ordinary names at one step.
const WORK_PER_STEP: usize = 16;
/// How many of the bindings in force an error lists, innermost last.
const MOST_BINDINGS_SHOWN: usize = 8;

/// The body of the outermost `forall`s under one binding.
#[derive(Debug)]
pub(super) struct Instance {
    pub(super) formula: Formula,
    pub(super) bindings: Vec<(String, String)>,
}

/// A binding that is going through its set.
struct Cursor {
    word: Word,
    members: Members,
    next: u64,
    /// The value that the word had outside.
    hidden: Option<Value>,
}

/// A loop that is running.
#[derive(Clone, Copy)]
struct Frame<'a> {
    of: &'a Loop,
    first_cursor: usize,
    first_operand: usize,
}

/// What an expansion works with.
pub(super) struct Context<'a> {
    pub(super) template: &'a Template,
    pub(super) arithmetic: &'a mut Arithmetic,
    pub(super) scope: &'a mut Scope,
    pub(super) arena: &'a mut Arena,
    pub(super) families: &'a mut Families,
    /// The steps that the text has taken so far.
    pub(super) steps: &'a mut u64,
    /// The whole of the template's source.
    pub(super) span: Span,
    pub(super) label: Option<&'a str>,
}

/// Builds the formula, and if asked lists the instances of its outermost `forall`s.
pub(super) fn expand(
    context: Context<'_>,
    keep_instances: bool,
) -> Fallible<(Formula, Vec<Instance>)> {
    let instance_depth = if keep_instances {
        context.template.leading_foralls()
    } else {
        0
    };
    let mut machine = Machine {
        context,
        instance_depth,
        instances: Vec::new(),
        stack: Vec::new(),
        marks: Vec::new(),
        frames: Vec::new(),
        cursors: Vec::new(),
        name: String::new(),
    };
    if !machine.context.template.loops.is_empty() {
        let steps = *machine.context.steps;
        let rehearsal = machine.run::<false>();
        machine.unwind();
        // Any other error comes again below, unless one in a name or a bound comes before it.
        if *machine.context.steps > STEP_LIMIT {
            rehearsal?;
        }
        *machine.context.steps = steps;
    }
    if let Err(mut fault) = machine.run::<true>() {
        if *machine.context.steps <= STEP_LIMIT {
            fault = machine.add_bindings(fault);
        }
        machine.unwind();
        return Err(fault);
    }
    Ok((machine.stack[0], machine.instances))
}

struct Machine<'a> {
    context: Context<'a>,
    /// How many loops are open when an instance is complete; 0 if none are kept.
    instance_depth: usize,
    instances: Vec<Instance>,
    stack: Vec<Formula>,
    marks: Vec<usize>,
    frames: Vec<Frame<'a>>,
    cursors: Vec<Cursor>,
    name: String,
}

impl<'a> Machine<'a> {
    fn run<const BUILD: bool>(&mut self) -> Fallible<()> {
        let template = self.context.template;
        let mut at = 0;
        while let Some(instruction) = template.code.get(at) {
            match instruction {
                Instruction::Enter(id) => {
                    let of = &template.loops[id.0 as usize];
                    let (first_cursor, first_operand) = (self.cursors.len(), self.stack.len());
                    self.frames.push(Frame {
                        of,
                        first_cursor,
                        first_operand,
                    });
                    self.open(&of.bindings[0])?;
                    at = self.continue_loop::<BUILD>()?;
                }
                Instruction::Repeat => {
                    if BUILD && self.frames.len() == self.instance_depth {
                        let formula = self.stack[self.stack.len() - 1];
                        let bindings = self.bindings().collect();
                        self.instances.push(Instance { formula, bindings });
                    }
                    at = self.continue_loop::<BUILD>()?;
                }
                _ => {
                    if !self.frames.is_empty() {
                        self.spend(steps_of(instruction))?;
                    }
                    if BUILD {
                        self.build(instruction)?;
                    }
                }
            }
            at += 1;
        }
        Ok(())
    }

    fn build(&mut self, instruction: &Instruction) -> Fallible<()> {
        let Context {
            arena,
            arithmetic,
            scope,
            families,
            ..
        } = &mut self.context;
        let height = self.stack.len();
        match *instruction {
            Instruction::Constant(formula) => self.stack.push(formula),
            Instruction::Plain(word, span) => {
                let name = match scope.meaning(word).bound {
                    None => word,
                    Some(Value::Symbol(symbol)) => symbol,
                    Some(Value::Integer(_)) => {
                        return Err(index_as_formula(scope.text(word), span));
                    }
                };
                self.name.clear();
                self.name.push_str(&unquote(scope.text(name)));
                self.push_name(span)?;
            }
            Instruction::Indexed(ref name, span) => {
                let note = |position, value| families.note(name.probe, position, value);
                name.write(arithmetic, scope, &mut self.name, note)?;
                self.push_name(span)?;
                let variable = self.stack[height];
                self.context.scope.note_ranged(variable, name.probe.ranged);
            }
            Instruction::Not => self.stack[height - 1] = !self.stack[height - 1],
            Instruction::Swap => self.stack.swap(height - 2, height - 1),
            Instruction::Apply(connective, arity) => self.join(connective, height - arity as usize),
            Instruction::Mark => self.marks.push(height),
            Instruction::Count(relation, bound) => {
                let bound = arithmetic.integer(bound, scope)?;
                let operands = self.stack.drain(self.marks.pop().unwrap_or(height)..);
                let formula = match usize::try_from(bound) {
                    Ok(bound) => arena.count(relation, bound, operands.as_slice()),
                    Err(_) => ((relation == Relation::AtLeast) == (bound < 0)).into(),
                };
                drop(operands);
                self.stack.push(formula);
            }
            Instruction::Nothing | Instruction::Enter(_) | Instruction::Repeat => {}
        }
        Ok(())
    }

    fn push_name(&mut self, span: Span) -> Fallible<()> {
        if !self.frames.is_empty() {
            self.spend(self.name.len() / WORK_PER_STEP)?;
        }
        let Context { arena, scope, .. } = &mut self.context;
        self.stack.push(scope.resolve(arena, &self.name, span)?);
        Ok(())
    }

    fn join(&mut self, connective: Connective, first: usize) {
        let formula = self.context.arena.apply(connective, &self.stack[first..]);
        self.stack.truncate(first);
        self.stack.push(formula);
    }

    /// Moves the innermost loop on, and returns the position after which to continue.
    fn continue_loop<const BUILD: bool>(&mut self) -> Fallible<usize> {
        let frame = self.frames[self.frames.len() - 1];
        if self.next_binding(frame)? {
            return Ok(frame.of.enter);
        }
        self.frames.pop();
        match frame.of.quantifier {
            Some(Quantifier::Forall) if BUILD => self.join(Connective::And, frame.first_operand),
            Some(Quantifier::Exists) if BUILD => self.join(Connective::Or, frame.first_operand),
            _ => {}
        }
        Ok(frame.of.repeat)
    }

    /// Turns the loop's cursors like an odometer until the condition holds or all have run out.
    fn next_binding(&mut self, frame: Frame<'a>) -> Fallible<bool> {
        while let Some(cursor) = self.cursors[frame.first_cursor..].last_mut() {
            let Some(value) = cursor.members.get(cursor.next) else {
                self.close();
                continue;
            };
            cursor.next += 1;
            self.context.scope.meaning_mut(cursor.word).bound = Some(value);
            let level = self.cursors.len() - frame.first_cursor - 1;
            let Context {
                arithmetic, scope, ..
            } = &mut self.context;
            if let Some(inner) = frame.of.bindings.get(level + 1) {
                let filters = &frame.of.bindings[level].filters;
                let passes = !filters
                    .iter()
                    .any(|&filter| arithmetic.is_false(filter, scope));
                self.spend(filters.iter().map(|f| f.len()).sum::<usize>() / WORK_PER_STEP)?;
                if passes {
                    self.open(inner)?;
                }
            } else if let Some(condition) = frame.of.condition {
                let holds = arithmetic.integer(condition, scope)? != 0;
                self.spend(condition.len() / WORK_PER_STEP)?;
                if holds {
                    return Ok(true);
                }
            } else {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Starts a binding on its set, and pays for all the values that it will take.
    fn open(&mut self, binding: &Binding) -> Fallible<()> {
        let Context {
            template,
            arithmetic,
            scope,
            ..
        } = &mut self.context;
        let set = &template.sets[binding.set.0 as usize];
        let members = match set.evaluate(arithmetic, scope)? {
            Constant::Set(members) => members,
            other => return Err(binding.not_a_set(&other)),
        };
        let (word, hidden) = (binding.word, scope.meaning(binding.word).bound);
        let length = members.len().clamp(1, STEP_LIMIT + 1) as usize;
        self.spend(length + set.cost() / WORK_PER_STEP)?;
        self.cursors.push(Cursor {
            word,
            members,
            next: 0,
            hidden,
        });
        Ok(())
    }

    fn close(&mut self) {
        if let Some(cursor) = self.cursors.pop() {
            self.context.scope.meaning_mut(cursor.word).bound = cursor.hidden;
        }
    }

    fn unwind(&mut self) {
        while !self.cursors.is_empty() {
            self.close();
        }
        self.frames.clear();
    }

    #[inline]
    fn spend(&mut self, steps: usize) -> Fallible<()> {
        *self.context.steps += steps as u64;
        if *self.context.steps > STEP_LIMIT {
            Err(self.too_big())
        } else {
            Ok(())
        }
    }

    #[cold]
    fn too_big(&self) -> Box<Fault> {
        let rule = match self.context.label {
            Some(label) => format!("the rule `{}`", excerpt(label)),
            None => "this rule".to_owned(),
        };
        let millions = STEP_LIMIT / 1_000_000;
        let message =
            format!("{rule} takes the expansion past the limit of {millions} million steps");
        Fault::new(self.context.span, message)
            .hint("narrow the ranges, as in `j in i+1..N`, or say it with `atmost` or `exactly`")
    }

    /// The bindings in force, outermost first.
    fn bindings(&self) -> impl Iterator<Item = (String, String)> {
        let scope = &*self.context.scope;
        self.cursors.iter().filter_map(|cursor| {
            let value = cursor.members.get(cursor.next.checked_sub(1)?)?;
            Some((scope.text(cursor.word).to_owned(), scope.show(value)))
        })
    }

    fn add_bindings(&self, fault: Box<Fault>) -> Box<Fault> {
        let hidden = self.cursors.len().saturating_sub(MOST_BINDINGS_SHOWN);
        let show =
            |(name, value): (String, String)| format!("{}={}", excerpt(&name), excerpt(&value));
        let shown: Vec<String> = self.bindings().skip(hidden).map(show).collect();
        if shown.is_empty() {
            fault
        } else {
            fault.context(&format!("[{}]", shown.join(", ")))
        }
    }
}

/// The steps that an instruction takes, apart from those for the length of a name.
#[inline]
fn steps_of(instruction: &Instruction) -> usize {
    match instruction {
        Instruction::Indexed(name, _) => {
            1 + name
                .indices
                .iter()
                .map(|(index, _)| index.len())
                .sum::<usize>()
                / WORK_PER_STEP
        }
        Instruction::Count(_, bound) => 1 + bound.len() / WORK_PER_STEP,
        Instruction::Nothing | Instruction::Mark | Instruction::Swap => 0,
        _ => 1,
    }
}

fn index_as_formula(index: &str, span: Span) -> Box<Fault> {
    let index = excerpt(index);
    Fault::new(span, format!("`{index}` is an integer here, not a formula")).hint(format!(
        "use it as an index, as in `x[{index}]`, or test it after `where`"
    ))
}
