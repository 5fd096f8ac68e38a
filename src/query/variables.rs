//! A problem's variables and their names.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::numbers::not_a_formula;
use super::{Error, Problem, UnknownName};
use crate::cnf::Var;
use crate::formula::{Name, spell};

/// Longer names are compared by their start, which keeps a suggestion quick.
const COMPARED_CHARACTERS: usize = 64;

impl Problem {
    /// Returns how many variables there are. Helper variables of the encoding do not count.
    pub fn var_count(&self) -> usize {
        self.clauses.var_count() + self.later_names.len()
    }

    /// Returns the variables, in order.
    pub fn vars(&self) -> impl ExactSizeIterator<Item = Var> + Clone + use<> {
        Var::first(self.var_count())
    }

    /// Returns the variables that were given to [`Problem::project`], or else all, in order.
    pub fn projected_vars(&self) -> impl Iterator<Item = Var> + Clone {
        self.some_or_all(self.projection.as_deref())
    }

    /// Returns whether [`Problem::project`] was called.
    pub fn is_projected(&self) -> bool {
        self.projection.is_some()
    }

    /// Returns whether `var` is among the [projected ones](Problem::projected_vars).
    pub(super) fn shows(&self, var: Var) -> bool {
        match &self.projection {
            Some(vars) => vars.binary_search(&var).is_ok(),
            None => var.index() < self.var_count(),
        }
    }

    pub(crate) fn some_or_all<'a>(
        &self,
        some: Option<&'a [Var]>,
    ) -> impl Iterator<Item = Var> + Clone + use<'a> {
        let all = Var::first(some.map_or(self.var_count(), |_| 0));
        all.chain(some.unwrap_or_default().iter().copied())
    }

    /// Returns the name of `var`, or else its DIMACS number.
    pub fn name(&self, var: Var) -> Cow<'_, str> {
        (self.label(var).or_else(|| self.given_name(var)))
            .map_or_else(|| var.to_string().into(), Cow::from)
    }

    /// Returns [`Problem::name`] as it is shown to people: quoted if it must be typed so, and free
    /// of control characters.
    pub fn spelling(&self, var: Var) -> Cow<'_, str> {
        if let Some(label) = self.label(var) {
            return format!("({label})").into();
        }
        let is_own_number = |name: &str| name == itoa::Buffer::new().format(var.to_dimacs());
        self.given_name(var)
            .filter(|name| self.clauses.var_count() == 0 || !is_own_number(name))
            .map_or_else(|| var.to_string().into(), spell)
    }

    /// Returns whether `var` stands for a comparison of terms or for a digit of a number, and so is
    /// not one that the input names. Its [name](Problem::name) says what it stands for.
    pub fn is_internal(&self, var: Var) -> bool {
        self.label(var).is_some()
    }

    /// Returns whether `var` holds the place of an integer or an enumeration. As a Boolean it is
    /// always false; [`Assignment::values`](super::Assignment::values) has the number's value.
    pub fn is_number(&self, var: Var) -> bool {
        self.values.numbers.contains_key(&var) || self.number_of(var).is_some()
    }

    /// Returns the variable of a name in the problem's arena.
    pub(crate) fn var_of(&self, name: Name) -> Var {
        self.vars[name.index()]
    }

    fn label(&self, var: Var) -> Option<&str> {
        self.arena.numbers().label(self.later_name(var)?)
    }

    /// Returns the name in the arena of a variable that is not one of the clauses'.
    pub(super) fn later_name(&self, var: Var) -> Option<Name> {
        let later = var.index().checked_sub(self.clauses.var_count())?;
        self.later_names.get(later).copied()
    }

    pub(super) fn given_name(&self, var: Var) -> Option<&str> {
        match var.index().checked_sub(self.clauses.var_count()) {
            Some(later) => Some(self.arena.name(*self.later_names.get(later)?)),
            None => self.names.get(var),
        }
    }

    /// Looks up a variable by its name. A variable that comes from clauses can also be named by its
    /// number.
    ///
    /// # Errors
    /// If there is none; the error suggests the closest name.
    pub fn var(&self, name: &str) -> Result<Var, UnknownName> {
        self.find(name)
            .ok_or_else(|| self.unknown(name, self.var_count()))
    }

    pub(super) fn refuse_foreign(&self, mut vars: impl Iterator<Item = Var>) -> Result<(), Error> {
        let foreign = vars.find(|var| var.index() >= self.var_count());
        foreign.map_or(Ok(()), |var| Err(Error::ForeignVariable(var)))
    }

    pub(super) fn find(&self, name: &str) -> Option<Var> {
        let in_arena = || Some(self.vars[self.arena.find(name)?.index()]);
        self.find_in_clauses(name, true).or_else(in_arena)
    }

    pub(super) fn find_in_clauses(&self, name: &str, by_number_too: bool) -> Option<Var> {
        let named = self.named_vars.get_or_init(|| {
            let names = self.names.iter();
            names
                .map(|(var, name)| (name.nfc().collect(), var))
                .collect()
        });
        let by_number = || {
            let var = Var::from_dimacs(name.parse().ok()?)?;
            let is_declared =
                var.index() < self.clauses.var_count() && !name.starts_with(['0', '+']);
            (is_declared && (by_number_too || self.names.get(var).is_none())).then_some(var)
        };
        if named.is_empty() {
            return by_number();
        }
        named
            .get(&name.nfc().collect::<String>())
            .copied()
            .or_else(by_number)
    }

    /// Gives each name that is new in the arena a variable: that of the clauses, or a new one.
    pub(super) fn number_new_names(&mut self, by_number_too: bool) -> Result<(), Error> {
        let known = self.vars.len();
        for name in (known..self.arena.names().len()).map(Name::new) {
            let text = self.arena.name(name);
            let in_clauses = (self.is_clausal && self.arena.numbers().label(name).is_none())
                .then(|| self.find_in_clauses(text, by_number_too));
            let var = match in_clauses.flatten() {
                Some(var) if self.is_number(var) => return Err(not_a_formula(text)),
                Some(_) if self.arena.numbers().variable(name).is_some() => {
                    return Err(not_a_formula(text));
                }
                Some(var) => var,
                None => {
                    let var = Var::from_index(self.var_count()).ok_or(Error::TooManyVariables)?;
                    self.later_names.push(name);
                    var
                }
            };
            self.vars.push(var);
        }
        Ok(())
    }

    /// Returns the variables that have a name other than their number.
    pub(super) fn given_names(&self) -> impl Iterator<Item = (Var, &str)> {
        let later = self.later_names.iter();
        let later = later.filter(|&&name| self.arena.numbers().label(name).is_none());
        let later = later.map(|&name| (self.vars[name.index()], self.arena.name(name)));
        self.names.iter().chain(later)
    }

    /// Builds the error for an unknown `name`, with a suggestion from the first `known` variables.
    pub(super) fn unknown(&self, name: &str, known: usize) -> UnknownName {
        let folded = |name: &str| -> String {
            let start = name.chars().take(COMPARED_CHARACTERS);
            start.flat_map(char::to_lowercase).collect()
        };
        let wanted = folded(name);
        let max_edits = wanted.chars().count().div_ceil(2);
        let closest = self
            .given_names()
            .filter(|(var, _)| var.index() < known)
            .map(|(_, other)| (strsim::osa_distance(&wanted, &folded(other)), other))
            .min_by_key(|&(edits, _)| edits)
            .filter(|&(edits, _)| edits <= max_edits);
        UnknownName {
            name: name.to_owned(),
            closest: closest.map(|(_, other)| other.to_owned()),
        }
    }
}
