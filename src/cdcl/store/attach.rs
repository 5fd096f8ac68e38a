//! Rebuilds the store: attaching, detaching, collecting garbage and packing variables.

use super::{ClauseRef, Cursor, Kind, Lists, Place, Reason, Store, Watch, compact_vars};
use crate::cnf::{Cnf, Lit, LitMap, Var, VarMap};

impl Store {
    /// Moves the binary clauses into the arena, each once, and drops all watches.
    pub(in crate::cdcl) fn detach(&mut self) {
        debug_assert_eq!(self.trail.level(), 0);
        if !std::mem::take(&mut self.is_attached) {
            return;
        }
        let watches = std::mem::take(&mut self.watches);
        // The last literal that was seen in a clause with each.
        let mut partner = LitMap::new(self.var_count(), None);
        for lit in self.lits() {
            for watch in watches[lit].iter().filter(|watch| watch.is_binary()) {
                let other = watch.blocker;
                let is_repeat = partner[other].replace(lit) == Some(lit);
                if partner[!other] == Some(lit) {
                    self.fix(lit);
                }
                if lit < other && is_repeat {
                    self.log_delete(&[lit, other]);
                } else if lit < other {
                    self.arena.push(&[lit, other], Kind::Irredundant);
                }
            }
        }
    }

    /// Applies the root assignment to every clause of a detached store, once.
    pub(in crate::cdcl) fn clean_all(&mut self) {
        let mut cursor = Cursor::default();
        while !self.is_refuted
            && let Some(clause) = self.arena.next(&mut cursor)
        {
            self.clean(clause);
        }
    }

    /// Cleans all clauses as [`Store::clean_all`] does, and frees the deleted ones, so that all
    /// references change.
    pub(in crate::cdcl) fn compact(&mut self) {
        debug_assert!(!self.is_attached);
        self.clean_all();
        self.arena.compact(self.arena.first_garbage(), |_, _, _| {});
        self.arena.release();
    }

    /// Watches every clause again, binary ones first, and propagates.
    pub(in crate::cdcl) fn attach(&mut self) {
        if !self.is_attached {
            // Units that cleaning finds lie past this point, so they are still propagated.
            self.trail.propagated = self.trail.lits().len();
            self.clean_all();
            self.is_attached = true;
            let mut counts = LitMap::new(self.var_count(), 0);
            for clause in self.arena.refs() {
                for &lit in &self.arena.lits(clause)[..2] {
                    counts[lit] += 1;
                }
            }
            self.watches = Lists::with_room(&counts);
            let mut cursor = Cursor::default();
            while let Some(clause) = self.arena.next(&mut cursor) {
                if let [a, b] = *self.arena.lits(clause) {
                    self.watch_binary(a, b);
                    self.arena.mark_garbage(clause);
                }
            }
            self.compact_and_watch(ClauseRef::default());
            self.arena.release();
        }
        self.propagate_root();
    }

    /// Frees the deleted clauses of an attached store, none of which may be a reason.
    pub(in crate::cdcl) fn collect_garbage(&mut self) {
        // The clauses before the first gap, which are most of a large formula, stay untouched.
        let start = self.arena.first_garbage();
        let mut long = Vec::new();
        for lit in self.lits() {
            self.watches.retain(lit, |watch| {
                if watch.clause < start {
                    long.push(watch);
                }
                watch.is_binary()
            });
            for watch in long.drain(..) {
                self.watches.push(lit, watch);
            }
        }
        self.compact_and_watch(start);
    }

    fn compact_and_watch(&mut self, start: ClauseRef) {
        self.arena.compact(start, |old, clause, lits| {
            for (lit, blocker) in [(lits[0], lits[1]), (lits[1], lits[0])] {
                self.watches.push(lit, Watch { blocker, clause });
                if self.trail.is_true(lit) {
                    let reason = &mut self.trail.assignment_mut(lit.var()).reason;
                    if *reason == Reason::long(old) {
                        *reason = Reason::long(clause);
                    }
                }
            }
        });
    }

    /// Returns the literal that `clause` is the reason for, if any.
    pub(in crate::cdcl) fn forced_by(&self, clause: ClauseRef) -> Option<Lit> {
        self.arena.lits(clause)[..2].iter().copied().find(|&lit| {
            self.trail.is_true(lit)
                && self.trail.assignment(lit.var()).reason == Reason::long(clause)
        })
    }

    /// Returns the variables that [`Store::compact_vars`] would keep: the open and the frozen ones.
    pub(in crate::cdcl) fn needed_vars(&self) -> Vec<Var> {
        let is_needed = |&var: &Var| self.trail.is_open(var) || self.flags[var].must_stay();
        Var::first(self.var_count()).filter(is_needed).collect()
    }

    /// Renumbers the variables so that only `kept` remain. The store is detached, and its clauses
    /// mention no others.
    pub(in crate::cdcl) fn compact_vars(&mut self, kept: &[Var]) {
        let mut renamed = VarMap::new(self.var_count(), None);
        for (index, &var) in kept.iter().enumerate() {
            renamed[var] = Some(Var::new(index));
        }
        let rename = |lit: Lit| renamed[lit.var()].map(|var| var.lit(lit.is_positive()));
        let mut cursor = Cursor::default();
        while let Some(clause) = self.arena.next(&mut cursor) {
            for lit in self.arena.lits_mut(clause) {
                *lit = rename(*lit).expect("clauses mention only kept variables");
            }
        }
        let old = std::mem::take(&mut self.trail);
        self.trail.resize(kept.len());
        for &lit in old.lits() {
            match rename(lit) {
                Some(lit) => self.trail.assign(lit, 0, Reason::NONE),
                None => self
                    .names
                    .set_place(lit.var(), Place::Fixed(lit.is_positive())),
            }
        }
        self.names.compact_vars(kept);
        compact_vars(&mut self.flags, kept);
    }

    /// Makes a store for another engine, with its own copy of each clause in the proof.
    pub(in crate::cdcl) fn fork(&mut self) -> Store {
        let mut copy = Store {
            arena: self.arena.clone(),
            watches: self.watches.clone(),
            trail: self.trail.clone(),
            flags: self.flags.clone(),
            names: self.names.clone(),
            extension: self.extension.clone(),
            log: self.log.fork(),
            meter: self.meter.fork(),
            facts: None,
            scratch: Vec::new(),
            ..*self
        };
        if copy.log.is_on() {
            if self.is_attached {
                self.binaries().for_each(|lits| copy.log_add(&lits));
            }
            self.arena
                .refs()
                .for_each(|clause| copy.log_add(self.arena.lits(clause)));
            copy.log.flush();
        }
        copy
    }

    /// Returns each binary clause of an attached store.
    fn binaries(&self) -> impl Iterator<Item = [Lit; 2]> {
        self.lits().flat_map(|lit| {
            self.implied_by(!lit)
                .filter(move |&other| lit < other)
                .map(move |other| [lit, other])
        })
    }

    /// Returns the root assignment and the binary and learnt clauses of an attached store, as far
    /// as they are over the first `var_count` external variables, in those, and the glue of each.
    pub(in crate::cdcl) fn lemmas(&self, var_count: usize) -> (Cnf, Vec<u32>) {
        let (mut lemmas, mut glues) = (Cnf::new(), Vec::new());
        let mut copy = |lits: &[Lit], glue| {
            if lits.iter().all(|lit| lit.var().index() < var_count) {
                lemmas.add_clause(lits);
                glues.push(glue);
            }
        };
        for stable in Var::first(self.names.stable_count()) {
            if let Some(value) = self.root_value(stable) {
                copy(&[self.names.stable_to_external(stable.lit(value))], 0);
            }
        }
        self.binaries()
            .for_each(|lits| copy(&self.names.externals(&lits), 1));
        for clause in self.arena.refs() {
            if let Kind::Redundant { glue } = self.arena.header(clause).kind() {
                copy(&self.names.externals(self.arena.lits(clause)), glue);
            }
        }
        (lemmas, glues)
    }

    /// Returns a copy of the irredundant clauses of an attached store, with the root assignment
    /// applied.
    pub(in crate::cdcl) fn snapshot(&self) -> Cnf {
        debug_assert_eq!(self.trail.level(), 0);
        let mut cnf = Cnf::new();
        if let Some(last) = Var::first(self.var_count()).last() {
            cnf.declare(last);
        }
        let mut open = Vec::new();
        let mut copy = |lits: &[Lit]| {
            if !lits.iter().any(|&lit| self.trail.is_true(lit)) {
                open.clear();
                open.extend(lits.iter().filter(|&&lit| !self.trail.is_false(lit)));
                cnf.add_clause(&open);
            }
        };
        self.binaries().for_each(|lits| copy(&lits));
        for clause in self.arena.irredundant() {
            copy(self.arena.lits(clause));
        }
        cnf
    }
}
