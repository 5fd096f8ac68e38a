//! Trades units, equivalences and low-glue clauses between the engines of a parallel run.
//!
//! Each engine sends batches down channels that never block, in stable literals, which all engines
//! number alike up to the split. Later elimination and addition of variables stay private: each engine's
//! formula has the models of the common one on the variables that both have. So a clause over common
//! variables is implied for everyone, and an engine takes it unless it has eliminated one of them.
//!
//! In the one proof every engine has its own copy of each clause, to delete as it likes. A sent
//! clause gets a further copy that stays, written before anyone can receive it.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};

use super::Options;
use super::store::{Clause, Header, Kind, Place, Store, Value};
use crate::cnf::{Cnf, Lit};

/// A trade costs a restart from the root, so it goes with the first restart after this many conflicts.
const INTERVAL: f64 = 100.0;
/// After this many intervals without one, it forces a restart.
const PATIENCE: u64 = 20;
/// Longer clauses are not sent, whatever their glue.
const MAX_LEN: usize = 60;

#[derive(Default)]
struct Batch {
    clauses: Cnf,
    glues: Vec<u32>,
}

pub(super) struct Exchange {
    inbox: Receiver<Arc<Batch>>,
    peers: Vec<Sender<Arc<Batch>>>,
    outgoing: Batch,
    /// The stable variables that all engines have.
    common: usize,
    interval: u64,
    next: u64,
    lits: Vec<Lit>,
}

impl Exchange {
    /// One end for each of `count` engines that start from `store`.
    pub(super) fn network(count: usize, store: &Store, options: &Options) -> Vec<Exchange> {
        let (senders, inboxes): (Vec<_>, Vec<_>) = (0..count).map(|_| channel()).unzip();
        let end = |(own, inbox)| Exchange {
            inbox,
            peers: senders
                .iter()
                .enumerate()
                .filter(|&(index, _)| index != own)
                .map(|(_, peer)| peer.clone())
                .collect(),
            outgoing: Batch::default(),
            common: store.names.stable_count(),
            interval: options.interval(INTERVAL),
            next: 0,
            lits: Vec::new(),
        };
        inboxes.into_iter().enumerate().map(end).collect()
    }

    pub(super) fn is_due(&self, conflicts: u64) -> bool {
        conflicts >= self.next
    }

    pub(super) fn is_overdue(&self, conflicts: u64) -> bool {
        conflicts > self.next + PATIENCE * self.interval
    }

    /// Queues a clause that the proof has.
    pub(super) fn offer(&mut self, store: &mut Store, clause: &[Lit], glue: u32) {
        self.lits.clear();
        self.lits.extend(
            clause
                .iter()
                .take(MAX_LEN + 1)
                .map(|&lit| store.names.stable(lit)),
        );
        if clause.len() <= MAX_LEN && self.lits.iter().all(|lit| lit.var().index() < self.common) {
            store.log_add(clause);
            self.outgoing.clauses.add_clause(&self.lits);
            self.outgoing.glues.push(glue);
        }
    }

    /// Sends what is queued and the store's facts, and adds what has come. The store is at the root.
    pub(super) fn trade(&mut self, store: &mut Store) {
        self.next = store.meter.stats.conflicts + self.interval;
        let facts = store.facts.replace(Cnf::new()).unwrap_or_default();
        for fact in facts
            .clauses()
            .filter(|fact| fact.iter().all(|lit| lit.var().index() < self.common))
        {
            self.outgoing.clauses.add_clause(fact);
            self.outgoing.glues.push(1);
        }
        store.log.flush();
        let batch = Arc::new(std::mem::take(&mut self.outgoing));
        self.peers
            .retain(|peer| peer.send(Arc::clone(&batch)).is_ok());
        // What is received need not be sent on.
        let facts = store.facts.take();
        // A peer that is faster than this loop must not keep it going for ever.
        for batch in self.inbox.try_iter().collect::<Vec<_>>() {
            for (clause, &glue) in batch.clauses.clauses().zip(&batch.glues) {
                self.receive(store, clause, glue);
            }
        }
        store.facts = facts;
    }

    fn receive(&mut self, store: &mut Store, stable: &[Lit], glue: u32) {
        self.lits.clear();
        for lit in stable {
            match store.names.place(lit.var()) {
                Place::Inner(var) => match store.trail.value(var.lit(lit.is_positive())) {
                    Value::True => return,
                    Value::False => {}
                    Value::Open => self.lits.push(var.lit(lit.is_positive())),
                },
                Place::Fixed(value) if value != lit.is_positive() => {}
                Place::Fixed(_) | Place::Absent => return,
            }
        }
        let glue = glue.min(self.lits.len().saturating_sub(1) as u32);
        if let Some(Clause::Long(clause)) = store.derive(&self.lits, Kind::Redundant { glue }) {
            // It has yet to show its worth here.
            store.arena.header_mut(clause).used = Header::JUST_USED - 1;
        }
    }
}
