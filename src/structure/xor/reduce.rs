//! Solves a formula's parity equations in a way that keeps its models.
//!
//! An equation that has been solved for a *private* variable, one that nothing but equations
//! mention, constrains nothing else: it is set aside, and gives that variable its value afterwards.
//! The equations that remain go back among the clauses, reduced if that makes them shorter. So a
//! pure system leaves no clause, and its models are the values of its free variables.

use rustc_hash::FxHashSet;

use super::system::System;
use super::{MAX_PIECE_LENGTH, add_equation, extract};
use crate::cnf::{ClauseId, Cnf, Constraints, Equation, Lit, Model, Renumbering, Sum, Var, VarMap};
use crate::control::{Meter, Stopped};

/// A reduction must save this many xor gates, and one in [`MIN_PART`], for a question to be put to
/// other clauses than those of the encoder.
const MIN_GAIN: usize = 16;
const MIN_PART: usize = 10;
/// If more equations than this, and most, are short and over variables of other clauses, they are left
/// as they are: they are the gates of a circuit, and would only grow.
const MANY_GATES: usize = 2000;
/// The ticks allowed for elimination: a base amount, and more for each variable of each equation.
const TICKS: (u64, u64) = (20_000_000, 2000);

/// Equations that stay are also given to search if they have this many variables on average, and
/// their matrix at most this many bits. Clauses say little about long ones.
const DENSE_LENGTH: usize = 6;
const MATRIX_BITS: usize = 1 << 21;

/// How much a question cares about a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Interest {
    /// The variable only needs to have some value.
    Hidden,
    /// Models that differ in the variable are told apart, but the other variables may determine it.
    Shown,
    /// The variable must stay in the clauses.
    Kept,
}

/// Pivots, each with its equation, which no earlier pivot is in.
type Solved = Vec<(Var, Equation)>;

/// A formula without some of its variables, the *pivots*. Over the shown variables, its models are
/// those of the input one to one. It may have new helpers, which the other variables define.
#[derive(Debug)]
pub(crate) struct Reduction {
    pub(crate) cnf: Cnf,
    pub(crate) sums: Vec<Sum>,
    /// If they are dense: the equations that stay, as rows with an odd number of true literals, and
    /// how many clauses come before those that spell out the long ones.
    pub(crate) dense: Option<(Cnf, usize)>,
    solved: Solved,
    is_pivot: Model,
}

/// A formula and its parities, for making reductions of.
pub(crate) struct Reducer<'a> {
    cnf: &'a Cnf,
    sums: &'a [Sum],
    /// The equations, over the variables of `numbers`.
    equations: Vec<Equation>,
    numbers: Renumbering,
    /// The clauses that the equations stand for, in order.
    covered: Vec<ClauseId>,
    is_shared: VarMap<bool>,
    /// For tests: any reduction is taken.
    has_tiny_limits: bool,
}

/// Returns how many two-input gates the equations take, beyond one each.
fn gates<'a>(equations: impl IntoIterator<Item = &'a Equation>) -> usize {
    let lengths = equations.into_iter().map(|equation| equation.vars.len());
    lengths.map(|length| length.saturating_sub(2)).sum()
}

/// Returns whether the encoder has told of enough parities for a reduction to be possible.
pub(crate) fn has_parities(constraints: &Constraints, has_tiny_limits: bool) -> bool {
    constraints.parities.rows.clause_count() >= if has_tiny_limits { 1 } else { MIN_GAIN }
}

/// Returns whether nearly all of `cnf` may be parities that are spelt out. The clauses of a parity
/// have each variable equally often with either sign, which is quick to check.
pub(crate) fn looks_like_parities(cnf: &Cnf) -> bool {
    let is_short = |clause: &&[Lit]| clause.len() <= 2;
    if cnf.var_count() > cnf.lit_count()
        || cnf.clauses().filter(is_short).count() > cnf.clause_count() / MIN_PART
    {
        return false;
    }
    let counts = cnf.lit_counts();
    let is_uneven = |var: &Var| counts[var.positive()] != counts[var.negative()];
    cnf.vars().filter(is_uneven).count() < cnf.var_count() / MIN_PART
}

impl<'a> Reducer<'a> {
    /// Takes the parities of `constraints` and those that other clauses spell out, if there are enough.
    pub(crate) fn new(
        cnf: &'a Cnf,
        constraints: &'a Constraints,
        has_tiny_limits: bool,
        meter: &mut Meter,
    ) -> Result<Option<Reducer<'a>>, Stopped> {
        let Constraints { parities, sums, .. } = constraints;
        let mut is_known = Vec::from_iter(cnf.clause_ids().map(|id| parities.covers(id)));
        for range in sums.iter().flat_map(|sum| &sum.clauses) {
            is_known[range.clone()].fill(true);
        }
        let found = extract::linear(cnf, |id| !is_known[id.index()], meter)?;
        if !has_tiny_limits && parities.rows.clause_count() + gates(&found.equations) < MIN_GAIN {
            return Ok(None);
        }
        let mut numbers = Renumbering::default();
        let mut equations = Vec::new();
        for row in parities.rows.clauses() {
            let lits = row.iter().map(|&lit| numbers.insert(lit));
            equations.push(Equation::new(lits, true));
        }
        for Equation { vars, parity } in found.equations {
            let lits = vars.iter().map(|var| numbers.insert(var.positive()));
            equations.push(Equation::new(lits, parity));
        }
        let is_covered = |id: &ClauseId| parities.covers(*id) || found.is_covered[id.index()];
        let others = cnf.clause_ids().filter(|id| !is_covered(id));
        let mentioned = others.flat_map(|id| cnf.clause(id)).copied();
        let mut is_shared = VarMap::new(numbers.len(), false);
        for lit in mentioned.chain(sums.iter().flat_map(Sum::lits)) {
            numbers.get(lit).inspect(|lit| is_shared[lit.var()] = true);
        }
        meter.spend(2 * cnf.lit_count())?;
        Ok(Some(Reducer {
            cnf,
            sums,
            covered: cnf.clause_ids().filter(is_covered).collect(),
            equations,
            numbers,
            is_shared,
            has_tiny_limits,
        }))
    }

    /// Returns the reduction, if it is found in time and is a gain.
    pub(crate) fn reduce(
        &self,
        interest: &dyn Fn(Var) -> Interest,
        meter: &mut Meter,
    ) -> Result<Option<Reduction>, Stopped> {
        let size: usize = self.equations.iter().map(|row| row.vars.len()).sum();
        let ticks = TICKS.0 + TICKS.1 * size as u64;
        let found = meter.within(ticks, |meter| self.eliminate(interest, meter));
        meter.poll()?;
        let Ok((solved, kept)) = found else {
            return Ok(None);
        };
        let before = gates(&self.equations);
        let is_gain = gates(&kept) + MIN_GAIN.max(before / MIN_PART) <= before;
        let columns = FxHashSet::from_iter(kept.iter().flat_map(|row| &row.vars)).len();
        let is_dense = kept.len() > 1
            && (gates(&kept) >= (DENSE_LENGTH - 2) * kept.len() || self.has_tiny_limits)
            && kept.len().saturating_mul(columns) <= MATRIX_BITS;
        Ok(
            (is_gain || is_dense && gates(&kept) <= before || self.has_tiny_limits)
                .then(|| self.assemble(solved, &kept, is_dense))
                .flatten(),
        )
    }

    /// Reduces as [`Reducer::reduce`] does, but a variable that `is_wanted` leaves the clauses only
    /// if some change of private variables alone flips it. Such a variable is true in exactly half
    /// of the models.
    pub(crate) fn reduce_by_symmetry(
        &self,
        interest: &dyn Fn(Var) -> Interest,
        is_wanted: &dyn Fn(Var) -> bool,
        meter: &mut Meter,
    ) -> Result<Option<Reduction>, Stopped> {
        let Some(first) = self.reduce(interest, meter)? else {
            return Ok(None);
        };
        // Each bit is a change of the free private variables, which the pivots follow. One that
        // flips a variable is a proof; if by chance none does, the variable merely stays.
        let mut rng = fastrand::Rng::with_seed(0);
        let mut flips = VarMap::new(self.numbers.len(), 0u64);
        let dense = |var: Var| self.numbers.get(var.positive()).map(Lit::var);
        for var in Var::first(flips.len()).filter(|&var| !self.is_shared[var]) {
            if interest(self.original(var)) != Interest::Kept {
                flips[var] = rng.u64(..);
            }
        }
        let remaining = first.cnf.lits();
        (remaining.filter_map(|lit| dense(lit.var()))).for_each(|var| flips[var] = 0);
        for (pivot, equation) in first.solved.iter().rev() {
            let others = equation.vars.iter().filter(|&var| var != pivot);
            let flip = (others.filter_map(|&var| dense(var))).fold(0, |all, var| all ^ flips[var]);
            dense(*pivot).inspect(|&pivot| flips[pivot] = flip);
        }
        let must_stay = |var: Var| is_wanted(var) && dense(var).is_some_and(|var| flips[var] == 0);
        if !first.pivots().any(must_stay) {
            return Ok(Some(first));
        }
        let interest = |var| match must_stay(var) {
            true => Interest::Kept,
            false => interest(var),
        };
        self.reduce(&interest, meter)
    }

    fn original(&self, var: Var) -> Var {
        self.numbers.originals()[var.index()]
    }

    /// Returns the equations that are set aside, and those that stay.
    fn eliminate(
        &self,
        interest: &dyn Fn(Var) -> Interest,
        meter: &mut Meter,
    ) -> Result<(Solved, Vec<Equation>), Stopped> {
        let vars = Var::first(self.numbers.len());
        let interests: VarMap<Interest> = vars.map(|var| interest(self.original(var))).collect();
        let is_private = |var: Var, interest| !self.is_shared[var] && interests[var] == interest;
        let mut system = System::new(
            self.equations.clone(),
            interests.len(),
            self.has_tiny_limits,
            meter,
        )?;
        system.eliminate(|var| is_private(var, Interest::Hidden), meter)?;
        let mut solved = system.take_solved();
        let mut kept = Vec::new();
        if Var::first(interests.len()).any(|var| is_private(var, Interest::Shown)) {
            // A shown pivot must not depend on a hidden variable, so those go first, and stay.
            system.eliminate(|var| interests[var] == Interest::Hidden, meter)?;
            kept.extend(system.take_solved().into_iter().map(|solved| solved.1));
            system.eliminate(|var| is_private(var, Interest::Shown), meter)?;
            let shown = system.take_solved();
            for row in &mut kept {
                meter.spend(shown.len())?;
                for (pivot, equation) in &shown {
                    if row.vars.binary_search(pivot).is_ok() {
                        meter.spend(row.vars.len() + equation.vars.len())?;
                        *row = row.plus(equation);
                    }
                }
            }
            solved.extend(shown);
        }
        let mut rest = Vec::from_iter(system.unsolved().cloned());
        let is_gate = |row: &&Equation| {
            row.vars.len() <= MAX_PIECE_LENGTH && row.vars.iter().all(|&var| self.is_shared[var])
        };
        let is_circuit = rest.iter().filter(is_gate).count() > MANY_GATES.max(rest.len() / 2);
        let is_reduced = !is_circuit && system.eliminate(|_| true, meter).is_ok();
        if system.contradiction().is_some() {
            return Ok((Vec::new(), vec![Equation::new([], true)]));
        }
        if is_reduced && gates(system.solved()) <= gates(&rest) {
            rest = system.solved().cloned().collect();
        }
        kept.extend(rest);
        Ok((solved, kept))
    }

    /// Builds the reduction, or returns `None` if there are no numbers left for helpers.
    fn assemble(&self, solved: Solved, kept: &[Equation], is_dense: bool) -> Option<Reduction> {
        let named = |Equation { vars, parity }: &Equation| {
            let lits = vars.iter().map(|&var| self.original(var).positive());
            Equation::new(lits, *parity)
        };
        let mut covered = self.covered.iter().peekable();
        let others = (self.cnf.clause_ids()).filter(|id| covered.next_if_eq(&id).is_none());
        let mut cnf = Cnf::of(self.cnf.var_count(), others.map(|id| self.cnf.clause(id)));
        let kept = Vec::from_iter(kept.iter().map(named));
        let (long, short): (Vec<_>, Vec<_>) =
            kept.iter().partition(|it| it.vars.len() > MAX_PIECE_LENGTH);
        (short.into_iter()).try_for_each(|equation| add_equation(equation, &mut cnf).map(drop))?;
        let rows = kept
            .iter()
            .filter(|it| !it.vars.is_empty())
            .map(|Equation { vars, parity }| {
                Vec::from_iter(vars.iter().map(|&var| var.lit(*parity || var != vars[0])))
            });
        let dense = is_dense.then(|| (rows.collect(), cnf.clause_count()));
        (long.into_iter()).try_for_each(|equation| add_equation(equation, &mut cnf).map(drop))?;
        let mut sums = self.sums.to_vec();
        (sums.iter_mut()).for_each(|sum| sum.close_gaps(&self.covered));
        let solved = (solved.into_iter()).map(|(pivot, row)| (self.original(pivot), named(&row)));
        let solved = Vec::from_iter(solved);
        let pivots = solved.iter().map(|(pivot, _)| pivot.positive());
        let is_pivot = Model::of(self.cnf.var_count(), pivots);
        Some(Reduction {
            cnf,
            sums,
            dense,
            solved,
            is_pivot,
        })
    }
}

impl Reduction {
    /// Returns the dense equations as sums without bounds, each of which must be odd. The first
    /// carries the clauses of all the long ones.
    pub(crate) fn dense_parities(&self) -> impl Iterator<Item = Sum> {
        self.dense.iter().flat_map(|(rows, first)| {
            let mut clauses = Some(*first..self.cnf.clause_count());
            rows.clauses().map(move |row| Sum {
                terms: row.iter().map(|&lit| (lit, 1)).collect(),
                bounds: Vec::new(),
                clauses: Vec::from_iter(clauses.take()),
            })
        })
    }

    pub(crate) fn is_pivot(&self, var: Var) -> bool {
        self.is_pivot.value(var)
    }

    pub(crate) fn pivots(&self) -> impl Iterator<Item = Var> {
        self.solved.iter().map(|solved| solved.0)
    }

    /// Returns an assignment that marks as true the variables that the pivots depend on.
    pub(crate) fn parameters(&self) -> Model {
        let mut is_parameter = Model::new(self.is_pivot.var_count());
        let vars = self.solved.iter().flat_map(|solved| &solved.1.vars);
        (vars.filter(|&&var| !self.is_pivot(var))).for_each(|var| is_parameter.set(var.positive()));
        is_parameter
    }

    /// Returns the variables after the `first` that the pivots depend on, in order.
    pub(crate) fn parameters_after(&self, first: usize) -> Vec<Var> {
        let parameters = self.parameters();
        let later = parameters.lits().skip(first);
        later
            .filter(|lit| lit.is_positive())
            .map(Lit::var)
            .collect()
    }

    /// Turns a model of the reduction into one of the input, by setting the pivots.
    pub(crate) fn extend(&self, model: &mut Model) {
        for (pivot, equation) in self.solved.iter().rev() {
            equation.satisfy(*pivot, model);
        }
    }
}
