//! The input of every question.

use std::collections::HashMap;
use std::fmt;
use std::sync::OnceLock;

use super::convert::add_parity;
use super::numbers::Tie;
use super::{Assignment, EngineOptions, Error, UnknownName};
use crate::cnf::{Cnf, Model, Var};
use crate::control::Control;
use crate::count::Counter;
use crate::dimacs::{Dimacs, Names, Parity, Values, Wcnf};
use crate::encode::{self, Encoding};
use crate::formula::{Arena, Builder, Formula, Name, Notation, Term};
use crate::numbers::Tuning;
use crate::syntax::{self, Document, Objective, Orders, Parser, Statement, Syntax, Warning};

/// Finding the closest name looks at every name, so only this many new ones are reported.
const MAX_UNKNOWN_NAMES: usize = 10;

/// A formula or a set of clauses, with premises, ready for questions.
///
/// Its variables are numbered: a formula's in order of first appearance, those of clauses as they
/// are, and then those that only a premise mentions. Asking changes nothing, so the same question
/// always gets the same answer.
#[derive(Clone)]
pub struct Problem {
    /// The input is the conjunction of `clauses` and `formula`. If it is clausal, the formula is
    /// that of the parities.
    pub(super) clauses: Cnf,
    pub(super) names: Names,
    pub(super) named_vars: OnceLock<HashMap<String, Var>>,
    pub(super) is_clausal: bool,
    pub(super) formula: Formula,
    pub(super) parities: Vec<(Parity, Formula)>,
    pub(super) statements: Vec<Statement>,
    /// If the input is an argument, its own premises.
    pub(super) antecedent: Option<Formula>,
    pub(super) objectives: Vec<Objective>,
    /// The soft clauses of WCNF, and their weights.
    pub(super) soft: Option<(Cnf, Vec<u64>)>,
    shown: Vec<String>,
    warnings: Vec<Warning>,
    orders: Orders,
    /// Whether the writer has chosen the order of the variables.
    pub(crate) is_ordered: bool,
    pub(crate) premises: Vec<Formula>,
    /// The conjunction of `formula` and `premises`.
    pub(super) whole: Formula,

    pub(super) arena: Arena,
    /// The variable of each name in `arena`.
    pub(super) vars: Vec<Var>,
    /// The names of the variables after those of `clauses`.
    pub(super) later_names: Vec<Name>,
    /// The projected variables in order, or `None` if there is no projection.
    pub(crate) projection: Option<Vec<Var>>,

    /// How the variables spell integers and symbols.
    pub(super) values: Values,
    /// The encoding of the arena's numbers, once there is one.
    pub(super) tie: Option<Box<Tie>>,
    /// Whether the caller ties the numbers, when it knows all the formulas and the question.
    pub(crate) is_tied_later: bool,
    pub(super) tuning: Tuning,

    pub(super) options: EngineOptions,
    pub(super) encoding: Encoding,
    pub(crate) notation: Notation,
    pub(super) cache_limit: usize,
    pub(super) control: Control,
    /// Stops the encoding. `set_control` leaves it alone, since it promises that the clauses can
    /// still be had after a stop.
    pub(crate) encoding_control: Control,
}

impl Problem {
    /// Parses a problem from text in the standard syntax.
    ///
    /// # Errors
    /// [`Error::Syntax`].
    pub fn parse(text: &str) -> Result<Problem, Error> {
        let mut arena = Arena::new();
        let mut parser = Parser::new().keep_statements(true).keep_objectives(true);
        let document = parser.parse(&mut arena, text, Syntax::Standard)?;
        Problem::from_document(arena, &document)
    }

    /// Builds a problem from a formula that is written in Rust; see [`Arena::build`].
    ///
    /// ```
    /// use tollens::query::Problem;
    ///
    /// let mut problem = Problem::build(|b| {
    ///     let [tea, coffee, milk] = ["tea", "coffee", "milk"].map(|name| b.variable(name));
    ///     (tea ^ coffee) & coffee.implies(milk)
    /// })?;
    /// assert_eq!(problem.count()?.to_u128(), Some(3));
    /// problem.assume_with(|arena| Ok(!arena.variable("milk")))?;
    /// assert_eq!(problem.solve()?.unwrap().get("tea"), Some(true));
    /// # Ok::<(), tollens::query::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::TooManyVariables`].
    pub fn build(build: impl for<'a> FnOnce(Builder<'a>) -> Term<'a>) -> Result<Problem, Error> {
        let mut arena = Arena::new();
        let formula = arena.build(build);
        Problem::new(arena, formula)
    }

    /// Creates the problem of `formula`, over all the names of `arena`. The arena's handles stay
    /// good, for [`Problem::assume_with`] and [`Problem::equiv`].
    ///
    /// # Errors
    /// [`Error::TooManyVariables`], or [`Error::Encode`] if `arena` lacks the formula.
    pub fn new(arena: Arena, formula: Formula) -> Result<Problem, Error> {
        Problem::untied(arena, formula)?.tied()
    }

    /// Ties the numbers for any question, now and after each change.
    fn tied(mut self) -> Result<Problem, Error> {
        self.is_tied_later = false;
        self.change(|_| Ok(())).map(|()| self)
    }

    /// Creates a problem as [`Problem::new`] does, and leaves it to the caller to tie its numbers.
    pub(crate) fn untied(arena: Arena, formula: Formula) -> Result<Problem, Error> {
        refuse_foreign_formula(&arena, formula)?;
        let mut problem = Problem {
            is_clausal: false,
            is_tied_later: true,
            formula,
            whole: formula,
            arena,
            ..Problem::from_cnf(Cnf::new(), Names::default())
        };
        problem.number_new_names(false)?;
        Ok(problem)
    }

    /// Creates a problem as [`Problem::new`] does, and keeps the document's statements for
    /// [`Problem::explain`] and its objectives for [`Problem::optimize`]. If it defines a function
    /// with don't-cares, a premise leaves those out.
    ///
    /// # Errors
    /// As for [`Problem::new`].
    pub fn from_document(arena: Arena, document: &Document) -> Result<Problem, Error> {
        Problem::untied_document(arena, document)?.tied()
    }

    /// Creates a problem as [`Problem::from_document`] does, and leaves it to the caller to tie its
    /// numbers.
    pub(crate) fn untied_document(arena: Arena, document: &Document) -> Result<Problem, Error> {
        for statement in document.statements() {
            refuse_foreign_formula(&arena, statement.formula())?;
        }
        if let Some(premises) = document.premises() {
            refuse_foreign_formula(&arena, premises)?;
        }
        refuse_foreign_formula(&arena, document.care)?;
        let mut problem = Problem::untied(arena, document.formula())?;
        problem.leave_out_dont_cares(document);
        problem.is_ordered = document.is_declared;
        problem.set_objectives(document.objectives().to_vec())?;
        problem.shown.clone_from(&document.shown);
        problem.antecedent = document.premises();
        problem.warnings = document.warnings().to_vec();
        problem.orders = document.orders.clone();
        problem.statements = document.statements().to_vec();
        Ok(problem)
    }

    /// Adds the premise that rules out the don't-cares of a document in the problem's arena.
    pub(crate) fn leave_out_dont_cares(&mut self, document: &Document) {
        if document.care != Formula::TRUE {
            self.premises.push(document.care);
            self.whole = self.arena.and(&[self.whole, document.care]);
        }
    }

    /// Creates the problem of a set of clauses. A variable without a name goes by its number, and
    /// one with a name counts as declared.
    pub fn from_cnf(mut cnf: Cnf, names: Names) -> Problem {
        // Its number would otherwise go to a premise's variable or to a helper.
        names.iter().for_each(|(var, _)| cnf.declare(var));
        Problem {
            clauses: cnf,
            values: names.values.clone(),
            tie: None,
            is_tied_later: false,
            tuning: Tuning::default(),
            names,
            named_vars: OnceLock::new(),
            is_clausal: true,
            formula: Formula::TRUE,
            parities: Vec::new(),
            statements: Vec::new(),
            antecedent: None,
            objectives: Vec::new(),
            soft: None,
            shown: Vec::new(),
            warnings: Vec::new(),
            orders: Orders::default(),
            is_ordered: false,
            premises: Vec::new(),
            whole: Formula::TRUE,
            arena: Arena::new(),
            vars: Vec::new(),
            later_names: Vec::new(),
            projection: None,
            options: EngineOptions::default(),
            encoding: Encoding::default(),
            notation: Notation::default(),
            cache_limit: Counter::DEFAULT_CACHE_LIMIT,
            control: Control::new(),
            encoding_control: Control::new(),
        }
    }

    /// Creates the problem of a DIMACS file's clauses, parities and names. Its lines for counting
    /// are not applied.
    ///
    /// # Errors
    /// [`Error::ForeignVariable`], if a parity has a variable that the clauses do not declare.
    pub fn from_dimacs(file: Dimacs) -> Result<Problem, Error> {
        let mut problem = Problem::from_cnf(file.cnf, file.names);
        for parity in file.parities {
            problem.refuse_foreign(parity.lits.iter().map(|lit| lit.var()))?;
            let formula = add_parity(&mut problem.arena, &parity, &problem.names);
            problem.parities.push((parity, formula));
        }
        let formulas: Vec<Formula> = problem.parities.iter().map(|pair| pair.1).collect();
        problem.formula = problem.arena.and(&formulas);
        problem.whole = problem.formula;
        problem.number_new_names(false)?;
        Ok(problem)
    }

    /// Creates the problem of a WCNF file's hard clauses. Only [`Problem::optimize`] heeds the soft
    /// ones.
    pub fn from_wcnf(mut file: Wcnf) -> Problem {
        file.hard.declare_first(file.soft.var_count());
        file.weights.resize(file.soft.clause_count(), 0);
        Problem {
            soft: Some((file.soft, file.weights)),
            ..Problem::from_cnf(file.hard, file.names)
        }
    }

    /// Returns the variables and families that the text lists after `show`, for a caller who prints
    /// models.
    pub fn shown(&self) -> &[String] {
        &self.shown
    }

    /// Returns the names that the text gives to the indices of `family`, if some rule indexes it by
    /// bound variables alone.
    pub fn index_names(&self, family: &str) -> Option<&[String]> {
        self.orders.names.get(family).map(Vec::as_slice)
    }

    /// Returns the [warnings](Document::warnings) about the problem's text.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Sorts values of the index at `position` of `family`, counted from 0, into the order in which
    /// their set declares them. Values are spelt as in the variables' names. Other numbers follow
    /// in numeric order, and then other symbols.
    pub fn sort_indices(&self, family: &str, position: usize, indices: &mut [String]) {
        self.orders.sort(family, position, indices);
    }

    /// Adds a premise in the standard syntax to every later question.
    ///
    /// Names that are new become variables. Since they are often typos, the first few are returned.
    ///
    /// # Errors
    /// [`Error::Syntax`], after which the problem is as it was.
    pub fn assume(&mut self, premise: &str) -> Result<Vec<UnknownName>, Error> {
        self.assume_with(|arena| syntax::parse(arena, premise, Syntax::Standard))
    }

    /// Adds a premise that `build` makes in the problem's arena, as [`Problem::assume`] does from
    /// text.
    ///
    /// # Errors
    /// The error of `build` or of [`Problem::new`], after which the problem is as it was.
    pub fn assume_with(
        &mut self,
        build: impl FnOnce(&mut Arena) -> Result<Formula, syntax::Error>,
    ) -> Result<Vec<UnknownName>, Error> {
        self.change(|this| {
            let known = this.var_count();
            let premise = this.extend(build, true)?;
            Ok(this.add_premise(premise, known, MAX_UNKNOWN_NAMES))
        })
    }

    /// Adds a premise as [`Problem::assume_with`] does, and returns at most `max_unknown` names. It
    /// takes no copy to go back to, so after an error the problem must be dropped.
    pub(crate) fn assume_in_place(
        &mut self,
        build: impl FnOnce(&mut Arena) -> Result<Formula, syntax::Error>,
        max_unknown: usize,
    ) -> Result<Vec<UnknownName>, Error> {
        self.change(|this| {
            let known = this.var_count();
            let premise = build(&mut this.arena)?;
            refuse_foreign_formula(&this.arena, premise)?;
            this.number_new_names(true)?;
            Ok(this.add_premise(premise, known, max_unknown.min(MAX_UNKNOWN_NAMES)))
        })
    }

    /// Adds a premise of the arena, and returns the first `most` names after the `known` variables.
    fn add_premise(&mut self, premise: Formula, known: usize, most: usize) -> Vec<UnknownName> {
        self.premises.push(premise);
        self.whole = self.arena.and(&[self.whole, premise]);
        let new = (known..self.var_count()).map(Var::new);
        new.filter(|&var| !self.is_internal(var) && self.number_of(var).is_none())
            .take(most)
            .map(|var| self.unknown(&self.name(var), known))
            .collect()
    }

    /// Makes premises of parts of the input, which must be the conjunction of those and `rest`.
    pub(crate) fn split_off_premises(&mut self, premises: &[Formula], rest: Formula) {
        self.formula = rest;
        self.premises.extend(premises);
    }

    /// Builds a formula in the problem's arena, and gives its new names variables.
    pub(super) fn extend(
        &mut self,
        build: impl FnOnce(&mut Arena) -> Result<Formula, syntax::Error>,
        by_number_too: bool,
    ) -> Result<Formula, Error> {
        // Build in a copy of the arena, so that an error leaves no new names behind.
        let mut arena = self.arena.clone();
        let formula = build(&mut arena)?;
        refuse_foreign_formula(&arena, formula)?;
        let (known, later) = (self.vars.len(), self.later_names.len());
        if arena.names().len() < known || arena.node_count() < self.arena.node_count() {
            // `build` has put another arena in its place.
            return Err(encode::Error::ForeignFormula.into());
        }
        let earlier = std::mem::replace(&mut self.arena, arena);
        if let Err(error) = self.number_new_names(by_number_too) {
            self.arena = earlier;
            self.vars.truncate(known);
            self.later_names.truncate(later);
            return Err(error);
        }
        Ok(formula)
    }

    /// Returns the input's formula and the premises, unless the input is clauses.
    pub(crate) fn formulas(&self) -> Option<(Formula, &[Formula])> {
        (!self.is_clausal).then_some((self.formula, &self.premises))
    }

    /// Returns the arena that holds the problem's formulas, such as those of an
    /// [explanation](Problem::explain).
    pub fn arena(&self) -> &Arena {
        &self.arena
    }

    /// Restricts [`models`](Problem::models), [`count`](Problem::count),
    /// [`backbone`](Problem::backbone), [`simplify`](Problem::simplify) and
    /// [`equiv_projected`](Problem::equiv_projected) to these variables; see [`Problem::var`].
    ///
    /// # Errors
    /// [`Error::ForeignVariable`], after which the problem is as it was.
    pub fn project(&mut self, vars: impl IntoIterator<Item = Var>) -> Result<(), Error> {
        let mut vars: Vec<Var> = vars.into_iter().collect();
        vars.sort_unstable();
        vars.dedup();
        self.refuse_foreign(vars.iter().copied())?;
        self.projection = Some(vars);
        self.project_on_digits();
        Ok(())
    }

    /// Chooses the engine and its settings. Questions that take many solver calls use the
    /// clause-learning engine whatever the choice.
    pub fn set_options(&mut self, options: EngineOptions) {
        self.options = options;
    }

    /// Chooses how formulas become clauses. No answer depends on it, though the model may.
    pub fn set_encoding(&mut self, encoding: Encoding) {
        self.encoding = encoding;
    }

    /// Chooses how formulas are written in [`to_nnf`](Problem::to_nnf), in simplified
    /// formulas, in derivations, in [`parts`](Problem::parts) and in Karnaugh maps. For any other
    /// there is [`Arena::display_in`].
    pub fn set_notation(&mut self, notation: Notation) {
        self.notation = notation;
    }

    /// Puts every later question under `control`; one that it stops gives [`Error::Stopped`].
    /// The encoding into clauses, which takes time in proportion to them, is not broken off.
    pub fn set_control(&mut self, control: Control) {
        self.control = control;
    }

    /// Returns whether `formula` is true in `model`.
    pub(super) fn evaluate(&self, formula: Formula, model: &Model) -> bool {
        let value = |name: Name| model.value(self.vars[name.index()]);
        self.arena.evaluate(formula, value)
    }

    /// Returns whether the input, without the premises, is true in `model`.
    pub(super) fn input_holds(&self, model: &Model) -> bool {
        model.satisfies(&self.clauses) && self.evaluate(self.formula, model)
    }

    pub(super) fn premises_hold(&self, model: &Model) -> bool {
        (self.premises.iter()).all(|&premise| self.evaluate(premise, model))
            && self.numbers_hold(model)
    }

    /// Checks an engine's model against the input and the premises, and wraps it as an assignment.
    pub(super) fn checked(&self, model: Model) -> Result<Assignment<'_>, Error> {
        if self.input_holds(&model) && self.premises_hold(&model) {
            Ok(Assignment::new(self, model))
        } else {
            Err(Error::WrongModel)
        }
    }
}

pub(super) fn refuse_foreign_formula(arena: &Arena, formula: Formula) -> Result<(), Error> {
    match arena.contains(formula) {
        true => Ok(()),
        false => Err(encode::Error::ForeignFormula.into()),
    }
}

impl From<Cnf> for Problem {
    fn from(cnf: Cnf) -> Problem {
        Problem::from_cnf(cnf, Names::default())
    }
}

impl fmt::Debug for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Problem")
            .field("variables", &self.var_count())
            .field("premises", &self.premises.len())
            .finish_non_exhaustive()
    }
}
