//! Counts a formula whose long constraints cross one another, as the rows and columns of a rota do.
//!
//! The variables are taken in one fixed order. At each point, the constraints that have variables on
//! both sides form the *frontier*, and their totals so far are all that the rest needs to know. So
//! the assignments with the same totals are counted together (Kawahara, Inoue, Iwashita and Minato,
//! "Frontier-based search for enumerating all constrained subgraphs", 2017). Sums and parities take
//! part as they are, without their helpers, and a clause is a sum that must be at least 1.

use super::formula::{Formula, Role};
use super::layers::{Layers, STATE_TICKS};
use crate::cnf::lists::Lists;
use crate::cnf::{Lit, LitMap, Sum, Var, VarMap};

/// The totals of the constraints on the frontier, each in its own bits.
type State = u64;

/// Shorter sums are about as good as clauses.
const MIN_TERMS: usize = 4;
/// The most orders of the variables that are compared.
const MAX_ORDERS: usize = 4;

/// What a constraint asks of the summed weight of its true terms.
#[derive(Clone, Copy)]
enum Goal {
    Within { least: u64, most: u64 },
    Odd,
}

struct Constraint {
    terms: Vec<(Lit, u64)>,
    goal: Goal,
}

impl Constraint {
    fn total(&self) -> u64 {
        self.terms.iter().map(|term| term.1).sum()
    }

    /// Returns how many bits of a state the constraint takes while it is on the frontier.
    fn bits(&self) -> u32 {
        let greatest = match self.goal {
            _ if self.terms.len() == 1 => 0,
            Goal::Within { least, most } if most >= self.total() => least,
            Goal::Within { most, .. } => most,
            Goal::Odd => 1,
        };
        u64::BITS - greatest.leading_zeros()
    }
}

/// One term of a constraint, at its place in the order.
struct Term {
    lit: Lit,
    weight: u64,
    /// The weight of the constraint's later terms.
    rest: u64,
    goal: Goal,
    /// The bits of a state that hold the constraint's total.
    field: State,
}

impl Term {
    /// Returns the state after the term's variable gets `value`, unless the goal is then out of reach.
    fn pass(&self, state: State, value: bool) -> Option<State> {
        let shift = self.field.trailing_zeros() % State::BITS;
        let added = self.weight * u64::from(value == self.lit.is_positive());
        let total = ((state & self.field) >> shift) + added;
        let total = match self.goal {
            Goal::Odd if self.rest == 0 && total.is_multiple_of(2) => return None,
            Goal::Odd => total % 2,
            Goal::Within { least, most } if total > most || total + self.rest < least => {
                return None;
            }
            // All totals that are sure to meet the goal are one state.
            Goal::Within { least, most } if total + self.rest <= most => total.min(least),
            Goal::Within { .. } => total,
        };
        Some(state & !self.field | if self.rest == 0 { 0 } else { total << shift })
    }
}

/// The variables in order, each with its terms.
pub(super) struct Frontier {
    steps: Vec<(Var, Vec<Term>)>,
    /// The most bits that a state takes at any point.
    bits: u32,
}

impl Frontier {
    /// Plans the count, if long constraints cross and their totals fit into a state. The `sums` and
    /// the `parities`, which are sums that must be odd, are spelt out in `formula`.
    pub(super) fn plan(formula: &Formula, sums: &[Sum], parities: &[Sum]) -> Option<Frontier> {
        if sums.len() + parities.len() < 2 || formula.vars().any(|var| formula.is_hidden(var)) {
            return None;
        }
        let cnf = &formula.cnf;
        // A sum that must hold may have a condition, which a unit clause makes true.
        let units = cnf.clauses().filter(|clause| clause.len() == 1).flatten();
        let mut is_true = LitMap::new(cnf.var_count(), false);
        is_true.set_all(units.clone(), true);
        let value = |lit: Lit| (is_true[lit] || is_true[!lit]).then_some(is_true[lit]);
        let mut merged = Sum::merged(sums, value);
        merged.retain(|sum| {
            sum.terms.len() >= MIN_TERMS && sum.bounds.iter().all(|it| it.condition.is_none())
        });
        let goals = merged.iter().map(Sum::range);
        let goals = goals.map(|(least, most)| Goal::Within { least, most });
        let long = (merged.iter().zip(goals)).chain(parities.iter().map(|it| (it, Goal::Odd)));

        let mut constraints = Vec::new();
        let mut is_replaced = vec![false; cnf.clause_count()];
        for (sum, goal) in long {
            (sum.clauses.iter()).for_each(|range| is_replaced[range.clone()].fill(true));
            let terms = sum.terms.clone();
            constraints.push(Constraint { terms, goal });
        }
        let long_count = constraints.len();
        let mut is_helper = VarMap::new(cnf.var_count(), false);
        for (id, clause) in cnf.entries() {
            if is_replaced[id.index()] && clause.len() > 1 {
                is_helper.set_vars_of(clause, true);
            } else {
                let (least, most) = (1, u64::MAX);
                constraints.push(Constraint {
                    terms: clause.iter().map(|&lit| (lit, 1)).collect(),
                    goal: Goal::Within { least, most },
                });
            }
        }
        is_helper.set_vars_of(sums.iter().chain(parities).flat_map(Sum::lits), false);
        is_helper.set_vars_of(units, false);
        let uses = constraints.iter().enumerate().flat_map(|(at, constraint)| {
            (constraint.terms.iter()).map(move |&term| (term.0.var().index(), (at, term)))
        });
        let uses = Lists::grouped(cnf.var_count(), uses);
        let is_crossing = |var: Var| uses[var.index()].get(1).is_some_and(|it| it.0 < long_count);
        let is_needed =
            |var: Var| formula.roles[var] != Role::Even || !uses[var.index()].is_empty();
        if !cnf.vars().any(is_crossing) || cnf.vars().any(|var| is_helper[var] && is_needed(var)) {
            return None;
        }
        let vars = Vec::from_iter(formula.vars().filter(|&var| !is_helper[var]));
        let planner = Planner { constraints, uses };
        let mut has_led = vec![false; long_count];
        let orders = std::iter::from_fn(|| planner.order(&vars, &mut has_led));
        let plans = orders.take(MAX_ORDERS).filter_map(|it| planner.lay_out(it));
        plans.min_by_key(|plan| plan.bits)
    }

    /// Returns an upper bound on the ticks of [`Layers::count`].
    pub(super) fn worst_ticks(&self) -> u64 {
        ((STATE_TICKS * self.steps.len()) as u64).saturating_mul(1 << self.bits.min(32))
    }
}

impl Layers for Frontier {
    type State = State;

    fn start(&self) -> State {
        0
    }

    fn vars(&self) -> impl Iterator<Item = Var> {
        self.steps.iter().map(|step| step.0)
    }

    fn pass(&self, layer: usize, state: State, value: bool) -> Option<State> {
        (self.steps[layer].1.iter()).try_fold(state, |state, term| term.pass(state, value))
    }
}

struct Planner {
    /// The long constraints, and then the clauses.
    constraints: Vec<Constraint>,
    /// For each variable, the constraints that have it, each with its term there.
    uses: Lists<(usize, (Lit, u64))>,
}

impl Planner {
    /// Orders `vars` along long constraints that do not cross, such as all the rows of a grid. The
    /// first of them is one that has not led an order yet, and without one there is no order.
    fn order(&self, vars: &[Var], has_led: &mut [bool]) -> Option<Vec<Var>> {
        let first = has_led.iter().position(|&it| !it)?;
        let mut is_led = VarMap::new(self.uses.len(), false);
        let mut leaders = Vec::new();
        for at in (first..has_led.len()).chain(0..first) {
            let lits = self.constraints[at].terms.iter().map(|term| term.0);
            if lits.clone().all(|lit| !is_led[lit.var()]) {
                is_led.set_vars_of(lits.clone(), true);
                leaders.extend(lits.map(Lit::var));
                has_led[at] = true;
            }
        }
        // Any other variable comes as soon as a constraint lacks only that one, like a gate's output.
        let mut missing = Vec::from_iter(self.constraints.iter().map(|it| it.terms.len()));
        let mut is_placed = VarMap::new(self.uses.len(), false);
        let mut waiting = Vec::from_iter(leaders.into_iter().chain(vars.iter().copied()).rev());
        let mut order = Vec::new();
        while let Some(var) = waiting.pop() {
            if std::mem::replace(&mut is_placed[var], true) {
                continue;
            }
            order.push(var);
            for &(at, _) in &self.uses[var.index()] {
                missing[at] -= 1;
                if missing[at] == 1 {
                    let own = self.constraints[at].terms.iter().map(|term| term.0.var());
                    waiting.extend(own.filter(|&other| !is_placed[other] && !is_led[other]));
                }
            }
        }
        Some(order)
    }

    /// Gives each constraint its bits from its first term to its last, unless a state has too few.
    fn lay_out(&self, order: Vec<Var>) -> Option<Frontier> {
        let mut rests = Vec::from_iter(self.constraints.iter().map(Constraint::total));
        let mut fields: Vec<Option<State>> = vec![None; self.constraints.len()];
        let (mut steps, mut taken, mut bits) = (Vec::new(), 0, 0);
        for var in order {
            let mut terms = Vec::new();
            for &(at, (lit, weight)) in &self.uses[var.index()] {
                let field = match fields[at] {
                    Some(field) => field,
                    None => {
                        let width = self.constraints[at].bits();
                        let mut places =
                            (0..State::BITS - width).map(|to| ((1 << width) - 1) << to);
                        *fields[at].insert(places.find(|field| field & taken == 0)?)
                    }
                };
                taken |= field;
                rests[at] -= weight;
                terms.push(Term {
                    lit,
                    weight,
                    rest: rests[at],
                    goal: self.constraints[at].goal,
                    field,
                });
            }
            bits = taken.count_ones().max(bits);
            (terms.iter().filter(|term| term.rest == 0)).for_each(|term| taken &= !term.field);
            steps.push((var, terms));
        }
        Some(Frontier { steps, bits })
    }
}
