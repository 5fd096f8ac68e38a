//! Every model, one at a time.

use std::borrow::Cow;
use std::fmt;
use std::iter::FusedIterator;

use super::search::{Enumeration, Part, PartId, Parts, used_vars};
use super::{Assignment, Error, Problem};
use crate::cnf::{Lit, Model};
use crate::encode::Encoding;

/// The iterator of [`Problem::models`]. It ends after an error, and only then is it incomplete.
pub struct Models<'a> {
    problem: &'a Problem,
    /// `None` once it has ended.
    enumeration: Option<Enumeration>,
    /// Which variables are in a clause, if some of the projected ones are not.
    is_used: Option<Model>,
    has_begun: bool,
    current: Checked<'a>,
}

/// A model that is checked against the input at a cost that follows what has changed.
struct Checked<'a> {
    parts: Parts<'a>,
    model: Model,
    /// The parts that have not been evaluated since a change that could make them false.
    unchecked: Vec<PartId>,
    is_unchecked: Vec<bool>,
}

impl Problem {
    /// Each model over the projected variables, exactly once. Memory does not grow with their
    /// number.
    ///
    /// # Errors
    /// A limit of the encoding. [`Error::Stopped`] comes as the last item.
    pub fn models(&self) -> Result<Models<'_>, Error> {
        let cnf = self.to_cnf_by(Encoding::Full)?;
        let is_used = used_vars(&cnf);
        let has_unused = self.projected_vars().any(|var| !is_used.value(var));
        let scope = self.projected_vars().filter(|&var| is_used.value(var));
        let enumeration = Enumeration::new(&cnf, scope, &self.options.cdcl, &self.control);
        let conjuncts = self
            .arena
            .conjuncts(self.whole)
            .into_iter()
            .map(Part::Formula);
        let parts = self.clause_parts().chain(conjuncts).collect();
        let parts = Parts::new(parts, &self.arena, &self.vars);
        Ok(Models {
            problem: self,
            enumeration: Some(enumeration),
            is_used: has_unused.then_some(is_used),
            has_begun: false,
            current: Checked {
                model: Model::new(self.var_count()),
                unchecked: parts.ids().collect(),
                is_unchecked: vec![true; parts.ids().len()],
                parts,
            },
        })
    }
}

impl Models<'_> {
    /// Moves to the next model and checks it.
    fn advance(&mut self) -> Result<bool, Error> {
        let Some(enumeration) = &mut self.enumeration else {
            return Ok(false);
        };
        let has_begun = std::mem::replace(&mut self.has_begun, true);
        if let Some(is_used) = self.is_used.as_ref().filter(|_| has_begun) {
            if self.problem.control.should_stop() {
                return Err(Error::Stopped);
            }
            // Under each model of the clauses, the other variables count through in binary.
            let vars = self.problem.projected_vars();
            for var in vars.filter(|&var| !is_used.value(var)) {
                let carries = self.current.model.value(var);
                self.current.set(var.lit(!carries));
                if !carries {
                    return self.current.check().map(|()| true);
                }
            }
        }
        if !enumeration.advance()? {
            return Ok(false);
        }
        enumeration.changes().for_each(|lit| self.current.set(lit));
        self.current.check().map(|()| true)
    }
}

impl Checked<'_> {
    /// Makes `lit` true, unless it is a helper's.
    fn set(&mut self, lit: Lit) {
        if lit.var().index() < self.model.var_count() && !self.model.holds(lit) {
            self.model.set(lit);
            for part in self.parts.at_risk(lit) {
                if !std::mem::replace(&mut self.is_unchecked[part.index()], true) {
                    self.unchecked.push(part);
                }
            }
        }
    }

    fn check(&mut self) -> Result<(), Error> {
        for part in self.unchecked.drain(..) {
            self.is_unchecked[part.index()] = false;
            if !self.parts.holds(part, &self.model) {
                return Err(Error::WrongModel);
            }
        }
        Ok(())
    }
}

impl<'a> Iterator for Models<'a> {
    type Item = Result<Assignment<'a>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        match self.advance() {
            Ok(true) => {
                let shown = self.problem.projection.as_deref().map(Cow::Borrowed);
                Some(Ok(Assignment::new(
                    self.problem,
                    self.current.model.clone(),
                )
                .showing(shown)))
            }
            end => {
                self.enumeration = None;
                end.err().map(Err)
            }
        }
    }
}

impl FusedIterator for Models<'_> {}

impl fmt::Debug for Models<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Models").finish_non_exhaustive()
    }
}
