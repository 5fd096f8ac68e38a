//! Removes what the solver shows to be redundant.
//!
//! A part matters only in its *context*: where the other operands of the ands above it are true, and
//! the conditions above it lead to it. If it has one value throughout, that value takes its place
//! (Dillig, Dillig and Aiken). A question that is not easy counts as "it is needed".

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use crate::cnf::Lit;
use crate::control::{Meter, Stopped};
use crate::formula::{Formula, NodeId};
use crate::simplify::circuit::{Circuit, Gate};
use crate::simplify::length::Length;
use crate::simplify::sat::Sat;

/// Returns the rules, with `None` for each that `care` and the remaining ones imply. Of rules that
/// imply each other, the longer and then the later one goes.
pub(super) fn drop_implied(
    circuit: &Circuit,
    rules: &[Formula],
    care: Formula,
    meter: &mut Meter,
) -> Vec<Option<Formula>> {
    let mut seen = FxHashSet::from_iter([Formula::TRUE]);
    let mut kept = Vec::from_iter(rules.iter().map(|&rule| seen.insert(rule).then_some(rule)));
    if meter.should_stop() {
        return kept;
    }
    let mut sat = Sat::new(circuit, &[], &[care]);
    let mut open = Vec::from_iter((0..rules.len()).filter(|&at| kept[at].is_some()));
    open.sort_by_key(|&at| circuit.literals(rules[at]));
    let mut assumptions = Vec::from_iter(open.iter().map(|&at| sat.lit(circuit, rules[at])));
    while let (Some(at), Some(rule)) = (open.pop(), assumptions.pop()) {
        assumptions.push(!rule);
        match sat.try_solve(&assumptions, meter) {
            Ok(Some(false)) => kept[at] = None,
            Ok(_) => sat.add_clause(&[rule]),
            Err(Stopped) => break,
        }
        assumptions.pop();
    }
    kept
}

/// A gate whose operands are being pruned.
struct Open {
    gate: Gate,
    is_negated: bool,
    operands: Vec<Formula>,
    /// The positions still to do, the current one last.
    waiting: Vec<usize>,
    /// How much of the context is the gate's own.
    depth: usize,
}

struct Pruner<'a> {
    circuit: &'a mut Circuit,
    sat: Sat,
    context: Vec<Lit>,
    /// Parts that are written once for many places, and would each need a copy if they were pruned.
    abbreviated: Vec<NodeId>,
}

/// Removes the redundant parts of `formula`, as far as the meter allows.
pub(super) fn prune(
    circuit: &mut Circuit,
    formula: Formula,
    care: Formula,
    meter: &mut Meter,
) -> Formula {
    let mut pruner = Pruner {
        sat: Sat::new(circuit, &[], &[care]),
        context: Vec::new(),
        abbreviated: Length::with_abbreviations(circuit.store(), &[formula]).1,
        circuit,
    };
    let mut stack: Vec<Open> = Vec::new();
    let mut done = pruner.visit(formula, true, &mut stack, meter);
    while let Some(top) = stack.last_mut() {
        if let Some(result) = done {
            top.operands[top.waiting.pop().expect("an operand was visited")] = result;
        }
        done = match top.waiting.last().filter(|_| !meter.should_stop()) {
            Some(&at) => {
                pruner.enter(top, at);
                // An and that is not false in its context has no operand that is.
                let (operand, may_be_false) = (top.operands[at], top.gate != Gate::And);
                pruner.visit(operand, may_be_false, &mut stack, meter)
            }
            None => stack.pop().map(|top| {
                let rebuilt = pruner.circuit.build(top.gate, top.operands);
                rebuilt.negated_if(top.is_negated)
            }),
        };
    }
    done.expect("the root has been closed")
}

impl Pruner<'_> {
    /// Returns the replacement of `formula`, or `None` after opening it on the stack.
    fn visit(
        &mut self,
        formula: Formula,
        may_be_false: bool,
        stack: &mut Vec<Open>,
        meter: &mut Meter,
    ) -> Option<Formula> {
        if self.is_implied(formula, meter) {
            return Some(Formula::TRUE);
        }
        if may_be_false && self.is_implied(!formula, meter) {
            return Some(Formula::FALSE);
        }
        let is_own = |id: &NodeId| {
            self.abbreviated.binary_search(id).is_err() && !self.circuit.is_in_large_sum(*id)
        };
        let Some(id) = formula.node().filter(is_own) else {
            return Some(formula);
        };
        let operands = self.circuit.operands(id).to_vec();
        let mut waiting = Vec::from_iter((0..operands.len()).rev());
        waiting.sort_by_key(|&at| (self.circuit.literals(operands[at]), Reverse(at)));
        stack.push(Open {
            gate: self.circuit.gate(id),
            is_negated: formula.is_negated(),
            operands,
            waiting,
            depth: self.context.len(),
        });
        None
    }

    /// Makes the context that of one operand.
    fn enter(&mut self, open: &Open, at: usize) {
        self.context.truncate(open.depth);
        let mut add = |formula| self.context.push(self.sat.lit(self.circuit, formula));
        match open.gate {
            Gate::And => {
                let others = open.operands[..at].iter().chain(&open.operands[at + 1..]);
                others
                    .copied()
                    .filter(|&f| f != Formula::TRUE)
                    .for_each(add);
            }
            Gate::Ite if at > 0 => add(open.operands[0].negated_if(at == 2)),
            _ => {}
        }
    }

    fn is_implied(&mut self, formula: Formula, meter: &mut Meter) -> bool {
        self.context.push(!self.sat.lit(self.circuit, formula));
        let is_implied = !self.sat.has_shown(&self.context)
            && self.sat.try_solve(&self.context, meter) == Ok(Some(false));
        self.context.pop();
        is_implied
    }
}
