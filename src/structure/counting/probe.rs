//! Unit propagation, to learn which literals exclude one another whatever the encoding.

use std::rc::Rc;

use crate::cnf::lists::{Lists, occurrences};
use crate::cnf::{ClauseId, Cnf, Lit, LitMap};
use crate::control::{Meter, Stopped};

/// How far to look for the literals that one excludes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// Binary clauses only. This is cheap, and never misled by an exclusion that holds by chance.
    Direct,
    Propagation,
}

/// Literals kept in the answers to earlier probes, which could else be quadratic: 16 MB.
const MOST_HELD: usize = 1 << 22;

pub(super) struct Probe<'a> {
    pub(super) cnf: &'a Cnf,
    pub(super) occurrences: Lists<ClauseId>,
    is_true: LitMap<bool>,
    trail: Vec<Lit>,
    reach: Reach,
    excluded: LitMap<Option<Rc<[Lit]>>>,
    /// The literals put into `excluded` since it was last emptied for room.
    held: usize,
}

impl<'a> Probe<'a> {
    pub(super) fn new(cnf: &'a Cnf) -> Probe<'a> {
        Probe {
            cnf,
            occurrences: occurrences(cnf),
            is_true: LitMap::new(cnf.var_count(), false),
            trail: Vec::new(),
            reach: Reach::Direct,
            excluded: LitMap::new(cnf.var_count(), None),
            held: 0,
        }
    }

    pub(super) fn set_reach(&mut self, reach: Reach) {
        if std::mem::replace(&mut self.reach, reach) != reach {
            self.excluded.fill(None);
        }
    }

    /// Literals of other variables that no model makes true together with `lit`.
    pub(super) fn excluded_by(
        &mut self,
        lit: Lit,
        meter: &mut Meter,
    ) -> Result<Rc<[Lit]>, Stopped> {
        if let Some(known) = &self.excluded[lit] {
            meter.spend(known.len() / 2 + 1)?;
            return Ok(known.clone());
        }
        let excluded: Rc<[Lit]> = match self.reach {
            Reach::Direct => {
                let clauses = &self.occurrences[(!lit).index()];
                meter.spend(8 + clauses.len())?;
                let pairs = clauses
                    .iter()
                    .map(|&id| self.cnf.clause(id))
                    .filter(|clause| clause.len() == 2);
                let mut others: Vec<Lit> = pairs
                    .flatten()
                    .filter(|&&other| other != !lit)
                    .map(|&other| !other)
                    .collect();
                others.sort_unstable();
                others.dedup();
                others.into()
            }
            Reach::Propagation => {
                self.undo_to(0);
                self.assume(lit, meter)?;
                self.trail[1..].iter().map(|&implied| !implied).collect()
            }
        };
        self.held += excluded.len();
        if self.held > MOST_HELD {
            self.excluded.fill(None);
            self.held = excluded.len();
        }
        self.excluded[lit] = Some(excluded.clone());
        Ok(excluded)
    }

    pub(super) fn is_false(&self, lit: Lit) -> bool {
        self.is_true[!lit]
    }

    pub(super) fn trail_len(&self) -> usize {
        self.trail.len()
    }

    pub(super) fn undo_to(&mut self, length: usize) {
        self.trail
            .drain(length..)
            .for_each(|lit| self.is_true[lit] = false);
    }

    /// Makes `lit` true and propagates. Returns whether that went without a conflict.
    pub(super) fn assume(&mut self, lit: Lit, meter: &mut Meter) -> Result<bool, Stopped> {
        if self.is_true[lit] || self.is_true[!lit] {
            return Ok(self.is_true[lit]);
        }
        let mut head = self.trail.len();
        self.is_true[lit] = true;
        self.trail.push(lit);
        while let Some(&lit) = self.trail.get(head) {
            head += 1;
            for &id in &self.occurrences[(!lit).index()] {
                let clause = self.cnf.clause(id);
                meter.spend(2 + clause.len() / 16)?;
                let mut open = clause.iter().filter(|&&other| !self.is_true[!other]);
                match (open.next(), open.next()) {
                    (None, _) => return Ok(false),
                    (Some(&unit), None) if !self.is_true[unit] => {
                        self.is_true[unit] = true;
                        self.trail.push(unit);
                    }
                    _ => {}
                }
            }
        }
        Ok(true)
    }
}
