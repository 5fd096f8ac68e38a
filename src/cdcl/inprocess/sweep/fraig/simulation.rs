//! Runs a circuit on 64 inputs at a time, and keeps track of the gates that have always agreed.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::netlist::Netlist;
use crate::cdcl::store::{ClauseRef, Store};
use crate::cnf::lists::Lists;
use crate::cnf::{Lit, LitMap, Var, without};
use crate::control::Meter;

/// A literal of a sum of products.
#[derive(Clone, Copy)]
struct Factor {
    lit: Lit,
    ends_product: bool,
}

/// A literal that has always had the value of an earlier one, which is the first with those values.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub(super) lit: Lit,
    pub(super) head: Lit,
}

pub(super) struct Simulation<'a> {
    netlist: &'a Netlist,
    /// Each gate's output as a sum of products.
    functions: Lists<Factor>,
    words: LitMap<u64>,
    /// The candidates that are left, in topological order.
    pub(super) candidates: VecDeque<Candidate>,
    /// For each class that is being split, by its old head and a differing word: the head of the
    /// new class.
    new_heads: FxHashMap<(Lit, u64), Lit>,
    /// The clauses that a model must satisfy, with those that have lately been false in front.
    clauses: Vec<ClauseRef>,
}

impl<'a> Simulation<'a> {
    /// Simulates one run, starting from a single class whose head is `truth`.
    pub(super) fn new(netlist: &'a Netlist, store: &mut Store, truth: Lit) -> Simulation<'a> {
        let mut functions = Lists::default();
        for (&output, clauses) in netlist.outputs.iter().zip(netlist.clauses.iter()) {
            store.meter.touch(clauses.len());
            let clauses = clauses.iter().map(|&clause| store.arena.lits(clause));
            let forcing = clauses.filter(|clause| clause.contains(&output));
            functions.push(forcing.flat_map(|clause| {
                (2..)
                    .zip(without(clause, output.var()))
                    .map(|(count, lit)| Factor {
                        lit: !lit,
                        ends_product: count == clause.len(),
                    })
            }));
        }
        let mut simulation = Simulation {
            netlist,
            functions,
            words: LitMap::new(store.var_count() + 1, 0),
            candidates: VecDeque::new(),
            new_heads: FxHashMap::default(),
            clauses: Vec::new(),
        };
        simulation.words[truth] = !0;
        simulation.evaluate(|_| 0, &mut store.meter);
        let outputs = netlist.outputs.iter().map(|output| output.var());
        let vars = netlist.inputs.iter().copied().chain(outputs);
        let candidate = |var: Var| Candidate {
            lit: var.lit(simulation.words[var.positive()] != 0),
            head: truth,
        };
        simulation.candidates = vars.map(candidate).collect();
        simulation
    }

    fn evaluate(&mut self, mut input: impl FnMut(Var) -> u64, meter: &mut Meter) {
        let words = &mut self.words;
        for &var in &self.netlist.inputs {
            let word = input(var);
            (words[var.positive()], words[var.negative()]) = (word, !word);
        }
        let mut ticks = 2 * self.netlist.inputs.len();
        for (&output, factors) in self.netlist.outputs.iter().zip(self.functions.iter()) {
            let (mut sum, mut product) = (0, !0);
            for factor in factors {
                let ends = u64::from(factor.ends_product).wrapping_neg();
                product &= words[factor.lit];
                sum |= product & ends;
                product |= ends;
            }
            (words[output], words[!output]) = (sum, !sum);
            ticks += 1 + factors.len() / 4;
        }
        meter.work.ticks += ticks as u64;
    }

    /// Runs the circuit, and splits the classes whose members differ. Returns how many classes that
    /// adds.
    pub(super) fn refine(&mut self, input: impl FnMut(Var) -> u64, meter: &mut Meter) -> usize {
        self.evaluate(input, meter);
        let (words, new_heads) = (&self.words, &mut self.new_heads);
        meter.work.ticks += self.candidates.len() as u64 / 2;
        self.candidates.retain_mut(|Candidate { lit, head }| {
            if words[*lit] != words[*head] {
                *head = *new_heads.entry((*head, words[*lit])).or_insert(*lit);
            }
            head != lit
        });
        let added = std::mem::take(new_heads).len();
        meter.touch(added);
        added
    }

    /// Returns the values at a point of the last run that satisfies all clauses, if there is one.
    pub(super) fn model(&mut self, store: &Store) -> Option<impl Fn(Var) -> bool> {
        if self.clauses.is_empty() {
            self.clauses.extend(store.arena.irredundant());
        }
        let (mut points, mut front) = (!0u64, 0);
        for at in 0..self.clauses.len() {
            let lits = store.arena.lits(self.clauses[at]).iter();
            let holds = lits.fold(0, |any, &lit| any | self.words[lit]);
            if points & !holds != 0 {
                self.clauses.swap(front, at);
                (points, front) = (points & holds, front + 1);
            }
            if points == 0 {
                return None;
            }
        }
        let words = &self.words;
        Some(move |var: Var| words[var.positive()] >> points.trailing_zeros() & 1 == 1)
    }

    /// Returns the points of the last run at which two literals differ.
    pub(super) fn differences(&self, one: Lit, other: Lit) -> u64 {
        self.words[one] ^ self.words[other]
    }

    /// Returns whether the last run told the candidate apart from the head of its class.
    pub(super) fn separates(&self, candidate: Candidate) -> bool {
        self.differences(candidate.lit, candidate.head) != 0
    }
}
