//! A question, made ready for counting: parities eliminated, variables numbered densely, a first
//! model found, and the formula cut into parts.

use super::formula::{Formula, Role};
use super::parts::{Part, split};
use super::{Counter, Weight};
use crate::cnf::{Cnf, Constraints, Lit, Model, Renumbering, Sum, Var, VarMap};
use crate::control::{Meter, Stopped};
use crate::solve::{EngineOptions, model_of, solve};
use crate::structure::{Interest, Reducer, Reduction};

/// The results wanted beyond the count. Each is for the counted variables among the given number of
/// first ones.
#[derive(Clone, Copy)]
pub(super) enum Wanted {
    Nothing,
    Shares(usize),
    Models(usize),
}

/// A question over only the variables that are in a clause or have a weight, numbered densely.
pub(super) struct Task {
    /// The independent parts, whose counts multiply. There are none if no model has any weight.
    pub(super) parts: Vec<Part>,
    pub(super) is_satisfiable: bool,
    /// The counted variables with weights, and those of both their signs.
    pub(super) weights: Vec<(Var, [Weight; 2])>,
    /// How many other variables are counted. Each doubles the count.
    pub(super) unused: usize,
    pub(super) numbers: Renumbering,
    pub(super) reduction: Option<Reduction>,
}

impl Counter<'_> {
    pub(super) fn is_counted(&self, var: Var) -> bool {
        match &self.projection {
            Some(vars) => vars.binary_search(&var).is_ok(),
            None => var.index() < self.cnf.var_count(),
        }
    }

    /// Returns the formula without the variables that its parities determine, if that is a gain.
    fn reduce(&self, wanted: Wanted, meter: &mut Meter) -> Result<Option<Reduction>, Stopped> {
        // New helpers would take the numbers of undeclared variables.
        let last = self.projection.as_ref().and_then(|vars| vars.last());
        if !self.passes.reduce || last.is_some_and(|var| var.index() >= self.cnf.var_count()) {
            return Ok(None);
        }
        let none = Constraints::default();
        let constraints = self.constraints.unwrap_or(&none);
        let Some(reducer) =
            Reducer::new(self.cnf, constraints, self.passes.has_tiny_limits, meter)?
        else {
            return Ok(None);
        };
        let is_uneven = |var: Var| {
            (self.weights.map(|weights| weights.of(var)))
                .is_some_and(|[holds, fails]| holds != fails)
        };
        let interest = |var| match self.is_counted(var) {
            false => Interest::Hidden,
            true if is_uneven(var) => Interest::Kept,
            true => Interest::Shown,
        };
        match wanted {
            Wanted::Nothing | Wanted::Models(_) => reducer.reduce(&interest, meter),
            Wanted::Shares(first) => {
                let is_wanted = |var: Var| var.index() < first && self.is_counted(var);
                reducer.reduce_by_symmetry(&interest, &is_wanted, meter)
            }
        }
    }
}

impl Task {
    pub(super) fn new(
        counter: &Counter,
        wanted: Wanted,
        meter: &mut Meter,
    ) -> Result<Task, Stopped> {
        let reduction = counter.reduce(wanted, meter)?;
        let (input, sums) = match (&reduction, counter.constraints) {
            (Some(reduction), _) => (&reduction.cnf, &reduction.sums[..]),
            (None, constraints) => (counter.cnf, constraints.map_or(&[][..], |it| &it.sums)),
        };
        let is_pivot = |var| reduction.as_ref().is_some_and(|it| it.is_pivot(var));
        let (mut numbers, mut weights, mut pivots) =
            (Renumbering::default(), Vec::new(), Vec::new());
        if let Some(table) = counter.weights {
            for var in table.vars().filter(|&var| counter.is_counted(var)) {
                let dense = numbers.insert(var.positive());
                // Both of its signs weigh the same, and each model has one.
                pivots.extend(is_pivot(var).then_some([dense]));
                weights.push((dense.var(), table.of(var)));
                meter.spend(20)?;
            }
        }
        let parities = reduction.iter().flat_map(Reduction::dense_parities);
        let constraints = Vec::from_iter(sums.iter().cloned().chain(parities));
        let (mut cnf, constraints) = densely(input, &constraints, &mut numbers, meter)?;
        let (sums, parities) = constraints.split_at(sums.len());
        cnf.extend(&pivots);

        let parameters = match (wanted, &reduction) {
            (Wanted::Models(_), Some(reduction)) => reduction.parameters(),
            _ => Model::default(),
        };
        let first = match wanted {
            Wanted::Nothing => 0,
            Wanted::Shares(first) | Wanted::Models(first) => first,
        };
        let role = |var: Var| match numbers.original(var.positive()).var() {
            var if counter.projection.is_some() && !counter.is_counted(var) => Role::Hidden,
            var if var.index() < first || parameters.value(var) => Role::Uneven,
            _ => Role::Even,
        };
        let mut roles: VarMap<Role> = cnf.vars().map(role).collect();
        for (var, [positive, negative]) in &weights {
            if positive != negative {
                roles[*var] = Role::Uneven;
            }
            meter.spend(20)?;
        }
        let counted = (counter.projection.as_ref()).map_or(input.var_count(), Vec::len);
        let all_pivots = reduction.iter().flat_map(Reduction::pivots);
        let determined = all_pivots.filter(|&var| counter.is_counted(var)).count() - pivots.len();
        let present = roles.iter().filter(|&&role| role != Role::Hidden).count();

        let mut model = find_model(&cnf, sums, counter.seed, meter)?;
        let is_satisfiable = model.is_some();
        let units: Vec<[Lit; 1]> = zero_weight_lits(&weights).map(|lit| [!lit]).collect();
        if is_satisfiable && !units.is_empty() {
            cnf.extend(units);
            model = find_model(&cnf, sums, counter.seed, meter)?;
        }
        let is_tiny = counter.passes.has_tiny_limits;
        let parts = model.map(|model| {
            split(
                Formula { cnf, roles, model },
                (sums, parities),
                is_tiny,
                meter,
            )
        });
        Ok(Task {
            parts: parts.transpose()?.unwrap_or_default(),
            is_satisfiable,
            weights,
            unused: counted - determined - present,
            numbers,
            reduction,
        })
    }
}

/// Returns the clauses, normalised, and the sums, over the variables of `numbers`.
fn densely(
    input: &Cnf,
    sums: &[Sum],
    numbers: &mut Renumbering,
    meter: &mut Meter,
) -> Result<(Cnf, Vec<Sum>), Stopped> {
    let (mut cnf, mut tautologies) = (Cnf::new(), Vec::new());
    for (id, clause) in input.entries() {
        if !cnf.add_normalized(clause.iter().map(|&lit| numbers.insert(lit))) {
            tautologies.push(id);
        }
        meter.spend(1 + clause.len())?;
    }
    let renamed = sums
        .iter()
        .filter_map(|sum| sum.renamed(|lit| Some(numbers.insert(lit))));
    let mut sums = Vec::from_iter(renamed);
    sums.iter_mut().for_each(|sum| sum.close_gaps(&tautologies));
    cnf.declare_first(numbers.len());
    Ok((cnf, sums))
}

/// Returns the literals that weigh nothing, whose models need not be visited.
fn zero_weight_lits(weights: &[(Var, [Weight; 2])]) -> impl Iterator<Item = Lit> {
    weights.iter().flat_map(|(var, pair)| {
        let lits = var.lits().into_iter().zip(pair);
        lits.filter(|(_, weight)| weight.is_zero())
            .map(|(lit, _)| lit)
    })
}

fn find_model(cnf: &Cnf, sums: &[Sum], seed: u64, meter: &Meter) -> Result<Option<Model>, Stopped> {
    let options = EngineOptions::default().with_seed(seed);
    model_of(solve(cnf, sums, &options, &meter.control().child(), None))
}
