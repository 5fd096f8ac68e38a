//! From a question to its answer: load, find a model, preprocess, decompose, search.

use fastrand::Rng;
use num_bigint::BigInt;
use num_traits::Signed;

use super::answer::{Count, Real, Value};
use super::branching::Branching;
use super::cache::Cache;
use super::decomposition::Decomposition;
use super::float::Float;
use super::formula::{Formula, Role};
use super::number::{Number, take_product};
use super::preprocess::{self, Removal};
use super::scale::Scale;
use super::{Counter, Weight, search};
use crate::cnf::{Cnf, Lit, Model, Outcome, Renumbering, Var, VarMap};
use crate::control::{Meter, Stopped};
use crate::solve::{EngineOptions, solve};

/// A question over only the variables that are in a clause or have a weight, numbered densely.
struct Task {
    cnf: Cnf,
    roles: VarMap<Role>,
    /// The counted variables with weights, and those of both their signs.
    weights: Vec<(Var, [Weight; 2])>,
    /// How many other variables are counted. Each doubles the count.
    unused: usize,
}

impl Task {
    fn new(counter: &Counter, meter: &mut Meter) -> Result<Task, Stopped> {
        let is_counted = |var: Var| match &counter.projection {
            Some(vars) => vars.binary_search(&var).is_ok(),
            None => var.index() < counter.cnf.var_count(),
        };
        let mut numbers = Renumbering::default();
        let mut weights = Vec::new();
        if let Some(table) = counter.weights {
            for var in table.vars().filter(|&var| is_counted(var)) {
                weights.push((numbers.insert(var.positive()).var(), table.of(var)));
                meter.spend(20)?;
            }
        }
        let mut cnf = Cnf::new();
        let mut lits = Vec::new();
        for clause in counter.cnf.clauses() {
            lits.clear();
            lits.extend(clause.iter().map(|&lit| numbers.insert(lit)));
            cnf.add_normalized(&mut lits);
            meter.spend(1 + clause.len())?;
        }
        let vars = Var::first(numbers.len());
        vars.clone().for_each(|var| cnf.declare(var));
        let role = |var: Var| {
            if is_counted(numbers.original(var.positive()).var()) {
                Role::Even
            } else {
                Role::Hidden
            }
        };
        let mut roles: VarMap<Role> = vars.map(role).collect();
        for (var, [positive, negative]) in &weights {
            if positive != negative {
                roles[*var] = Role::Uneven;
            }
            meter.spend(20)?;
        }
        let counted = counter
            .projection
            .as_ref()
            .map_or(counter.cnf.var_count(), Vec::len);
        let unused = counted - roles.iter().filter(|&&role| role != Role::Hidden).count();
        Ok(Task {
            cnf,
            roles,
            weights,
            unused,
        })
    }

    /// The literals that weigh nothing, whose models need not be visited.
    fn worthless(&self) -> impl Iterator<Item = Lit> {
        self.weights.iter().flat_map(|(var, pair)| {
            let lits = [var.positive(), var.negative()].into_iter().zip(pair);
            lits.filter(|(_, weight)| weight.is_zero())
                .map(|(lit, _)| lit)
        })
    }
}

pub(super) fn run(counter: &Counter, meter: &mut Meter) -> Result<Count, Stopped> {
    let mut task = Task::new(counter, meter)?;
    let mut model = find_model(&task.cnf, counter.seed, meter)?;
    let is_satisfiable = model.is_some();
    let units: Vec<[Lit; 1]> = task.worthless().map(|lit| [!lit]).collect();
    if is_satisfiable && !units.is_empty() {
        task.cnf.extend(units);
        model = find_model(&task.cnf, counter.seed, meter)?;
    }
    let Task {
        cnf,
        roles,
        weights,
        unused,
    } = task;
    let formula = model.map(|model| Formula { cnf, roles, model });
    let value = if counter.weights.is_none() {
        let count: Option<BigInt> = formula
            .map(|formula| sum(formula, Scale::unweighted(), counter, meter))
            .transpose()?;
        Value::Models {
            factor: count.unwrap_or_default().into_parts().1,
            doublings: unused,
        }
    } else if let Some(formula) = formula {
        let real = weigh(formula, &weights, counter, meter)?;
        Value::Weight(Real {
            magnitude: real.magnitude.doubled(unused),
            ..real
        })
    } else {
        Value::Weight(Real {
            is_negative: false,
            magnitude: Float::new(0, 0),
        })
    };
    Ok(Count {
        value,
        is_satisfiable,
        is_projected: counter.projection.is_some(),
    })
}

fn find_model(cnf: &Cnf, seed: u64, meter: &Meter) -> Result<Option<Model>, Stopped> {
    let options = EngineOptions::default().with_seed(seed);
    match solve(cnf, &options, &meter.control().child(), None) {
        Outcome::Sat(model) => Ok(Some(model)),
        Outcome::Unsat => Ok(None),
        Outcome::Unknown => Err(Stopped),
    }
}

/// The summed weight: in floating point if no weight is negative, and else exactly.
fn weigh(
    formula: Formula,
    weights: &[(Var, [Weight; 2])],
    counter: &Counter,
    meter: &mut Meter,
) -> Result<Real, Stopped> {
    if !weights
        .iter()
        .flat_map(|(_, pair)| pair)
        .any(Weight::is_negative)
    {
        let mut scale = Scale::unweighted();
        for (var, pair) in weights {
            scale.set(*var, pair.each_ref().map(Weight::magnitude));
            meter.spend(100)?;
        }
        return Ok(Real {
            is_negative: false,
            magnitude: sum(formula, scale, counter, meter)?,
        });
    }
    // Each model has one literal of each variable, so their denominators can be left to the end.
    let mut scale = Scale::unweighted();
    let mut denominators = Vec::new();
    for (var, [positive, negative]) in weights {
        let (numerators, denominator) = positive.over_common_denominator(negative);
        scale.set(*var, numerators);
        denominators.push(denominator);
        meter.spend(20)?;
    }
    let numerator = sum(formula, scale, counter, meter)?;
    let denominator = take_product(&mut denominators, 0);
    Ok(Real {
        is_negative: numerator.is_negative(),
        magnitude: Float::from_ratio(numerator.magnitude(), denominator.magnitude()),
    })
}

fn sum<N: Number>(
    mut formula: Formula,
    mut scale: Scale<N>,
    counter: &Counter,
    meter: &mut Meter,
) -> Result<N, Stopped> {
    let mut factors = Vec::new();
    let mut removals = preprocess::prepare(&mut formula, counter.passes, meter)?;
    let decomposition = match Decomposition::within(counter.passes.narrow_width, &formula, meter)? {
        Some(narrow) => narrow,
        None => {
            removals.extend(preprocess::simplify(&mut formula, counter.passes, meter)?);
            Decomposition::new(&formula, &mut Rng::with_seed(counter.seed), meter)?
        }
    };
    for removal in removals {
        match removal {
            Removal::Determined(lit) => factors.extend(scale.of_lit(lit).cloned()),
            Removal::Merged { lit, kept } => scale.merge(lit, kept),
            Removal::Absorbed { lit, kept } => scale.absorb(lit, kept),
        }
        meter.spend(10)?;
    }
    formula = formula.renumbered(&decomposition.order);
    let scale = scale.renumbered(&decomposition.order);
    let cache = Cache::new(counter.cache_limit);
    factors.push(search::count(
        &formula,
        &scale,
        Branching::new(&decomposition),
        cache,
        meter,
    )?);
    Ok(take_product(&mut factors, 0))
}
