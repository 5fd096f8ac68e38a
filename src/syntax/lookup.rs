//! Finds the members of a set that may pass a condition, without trying all of them.
//!
//! In `(u, w) in Edges where u == v`, and in `w in Nodes where (v, w) in Edges`, the value of `v`
//! leads through a hash table to the few that can. The condition is still tested on each, so a
//! lookup may find too many, and one that might hide an error gives way to a scan.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::arithmetic::{Arithmetic, Expr, Op};
use super::scope::Scope;
use super::tree::{Comparison, Operator};
use super::value::{Members, Value, Values, Word};

/// A set of so few members is scanned.
const SMALL_SET: u64 = 8;
/// More lookups of one binding cost more than they save.
const MAX_LOOKUPS: usize = 4;
/// No expansion can afford to look at more members.
const MAX_COST: u64 = 1 << 26;

/// Some parts of a member, each with the expression or the value that it equals.
type Key<T = Expr> = SmallVec<[(usize, T); 2]>;

/// A set, with its name if it has one.
type Named<'a> = (Option<Word>, &'a Members);

/// Each member that passes the condition is found by one of these keys, and perhaps a join.
#[derive(Debug)]
pub(super) struct Lookup(Vec<(Key, Option<Join>)>);

/// A test for membership in another set, from whose members further parts of a key come.
#[derive(Debug)]
struct Join {
    /// The test, which is [`Op::InSet`] or [`Op::InRange`], and its operands.
    test: (Op, Vec<Expr>),
    arity: usize,
    key: Key,
    /// Each further part, with the part of the other member that it equals.
    parts: Key<usize>,
}

/// Plans the lookups for the binding at one `level` of a loop, under the `conjuncts` of its condition.
pub(super) fn plan(
    arithmetic: &Arithmetic,
    places: &FxHashMap<Word, (usize, usize)>,
    (level, takes_rows): (usize, bool),
    conjuncts: &[Expr],
) -> Vec<Lookup> {
    let planner = Planner {
        arithmetic,
        places,
        level,
        takes_rows,
    };
    planner.lookups(conjuncts)
}

struct Planner<'a> {
    arithmetic: &'a Arithmetic,
    /// For each index of the loop: the position of its binding, and its part there.
    places: &'a FxHashMap<Word, (usize, usize)>,
    level: usize,
    /// Whether the binding takes the rows of a table whole, so that their columns are its parts.
    takes_rows: bool,
}

impl Planner<'_> {
    fn lookups(&self, conjuncts: &[Expr]) -> Vec<Lookup> {
        let key = self.key(conjuncts);
        let plain = (!key.is_empty()).then(|| Lookup(vec![(key.clone(), None)]));
        let others = conjuncts.iter().filter(|&&it| self.key(&[it]).is_empty());
        let others = others.filter_map(|&it| self.alternatives(it, &key));
        plain.into_iter().chain(others).take(MAX_LOOKUPS).collect()
    }

    /// Plans a key for each alternative of a conjunct, if each has one, and adds `shared` to all.
    fn alternatives(&self, conjunct: Expr, shared: &Key) -> Option<Lookup> {
        let mut ways = Vec::new();
        for alternative in self.arithmetic.split(conjunct, Operator::Or) {
            let tests = self.arithmetic.split(alternative, Operator::And);
            match self.arithmetic.open(alternative) {
                (Op::InList(_), all) => {
                    ways.extend(all[1..].iter().map(|&it| (self.equate(all[0], it), None)))
                }
                _ => ways.push((self.key(&tests), tests.iter().find_map(|&it| self.join(it)))),
            }
        }
        let is_complete = ways.iter().all(|way| !way.0.is_empty() || way.1.is_some());
        ways.iter_mut()
            .for_each(|way| way.0.extend_from_slice(shared));
        is_complete.then_some(Lookup(ways))
    }

    /// Gathers what the equalities among `tests` say of the member.
    fn key(&self, tests: &[Expr]) -> Key {
        let of_test = |&test: &Expr| match self.arithmetic.open(test) {
            (Op::Apply(Operator::Compare(Comparison::Equal)), it) => self.equate(it[0], it[1]),
            _ => Key::new(),
        };
        tests.iter().flat_map(of_test).collect()
    }

    fn equate(&self, left: Expr, right: Expr) -> Key {
        let (left, right) = (self.parts(left), self.parts(right));
        let pairs = (left.iter().zip(&right)).flat_map(|(&x, &y)| [(x, y), (y, x)]);
        pairs
            .filter(|&(_, other)| left.len() == right.len() && self.is_known(other))
            .filter_map(|(own, other)| Some((self.own_part(own)?, other)))
            .collect()
    }

    fn join(&self, test: Expr) -> Option<Join> {
        let (op, operands) = self.arithmetic.open(test);
        let all = match op {
            Op::InSet(name) if !self.places.contains_key(&name) => self.parts(operands[0]),
            Op::InRange if operands[1..].iter().all(|&it| self.is_known(it)) => {
                self.parts(operands[0])
            }
            _ => return None,
        };
        let columns = || all.iter().copied().enumerate();
        let parts = Key::from_iter(columns().filter_map(|(at, it)| Some((self.own_part(it)?, at))));
        (!parts.is_empty()).then(|| Join {
            test: (op, operands),
            arity: all.len(),
            key: columns().filter(|&(_, part)| self.is_known(part)).collect(),
            parts,
        })
    }

    fn parts(&self, expr: Expr) -> Vec<Expr> {
        match self.arithmetic.open(expr) {
            (Op::Tuple(_), parts) => parts,
            _ => vec![expr],
        }
    }

    /// Says which part of the member `expr` is, if it is just an index of this binding.
    fn own_part(&self, expr: Expr) -> Option<usize> {
        if self.takes_rows {
            let column = self.arithmetic.as_column(expr)?;
            return (column.part).filter(|_| {
                self.places
                    .get(&column.row)
                    .is_some_and(|it| it.0 == self.level)
            });
        }
        let &(level, part) = self.places.get(&self.arithmetic.as_word(expr)?)?;
        (level == self.level).then_some(part)
    }

    /// Says whether `expr` has its value before this binding starts.
    fn is_known(&self, expr: Expr) -> bool {
        let mut places = (self.arithmetic.words(expr)).filter_map(|word| self.places.get(&word));
        places.all(|&(level, _)| level < self.level)
    }
}

/// Gives the members of a set that the cheapest of `lookups` finds, and the work of finding them.
pub(super) fn candidates(
    lookups: &[Lookup],
    set: Named,
    code: &Arithmetic,
    scope: &mut Scope,
) -> (Positions, u64) {
    let all = Positions::Stretch(0..set.1.len());
    if all.len() <= SMALL_SET || matches!(set, (None, Members::List(_))) {
        return (all, 0);
    }
    let price = |lookup| Some((Lookup::run(lookup, set, code, scope, None)?, lookup));
    let cheapest = lookups.iter().filter_map(price).min_by_key(|it| it.0);
    let ways = lookups.iter().map(|lookup| lookup.0.len() as u64).sum();
    let Some((cost, lookup)) = cheapest.filter(|it| it.0 < all.len().min(MAX_COST)) else {
        return (all, ways);
    };
    let mut found = Vec::new();
    lookup.run(set, code, scope, Some(&mut found));
    found.sort_unstable();
    found.dedup();
    (Positions::Listed(found.into()), ways + cost)
}

impl Lookup {
    /// Says about how many members the lookup visits, and adds them to `found` if that is given.
    fn run(
        &self,
        set: Named,
        code: &Arithmetic,
        scope: &mut Scope,
        mut found: Option<&mut Vec<u64>>,
    ) -> Option<u64> {
        let mut cost = 0u64;
        for (key, join) in &self.0 {
            let key = evaluate(key, code, scope)?;
            let Some(join) = join else {
                let members = scope.find_members(set, &key);
                cost = cost.saturating_add(members.len());
                found.iter_mut().for_each(|it| it.extend(members.iter()));
                continue;
            };
            let (other, rows) = join.rows(code, scope)?;
            cost = cost.saturating_add(rows.len());
            let Some(found) = &mut found else { continue };
            // The rows of a large table are far apart, and in a loop of their own their loads overlap.
            let rows = Vec::from_iter(rows.iter().filter_map(|row| other.get(row)));
            let keys = Vec::from_iter(rows.iter().map(|row| {
                let further =
                    (join.parts.iter()).map(|&(own, at)| (own, scope.tuples.parts(row)[at]));
                Key::from_iter(key.iter().copied().chain(further))
            }));
            let mut seen = FxHashSet::default();
            for key in keys {
                if seen.insert(key.clone()) {
                    found.extend(scope.find_members(set, &key).iter());
                }
            }
        }
        Some(cost)
    }
}

impl Join {
    /// Gives the other set, and those of its members that have the parts that are known.
    fn rows(&self, code: &Arithmetic, scope: &mut Scope) -> Option<(Members, Positions)> {
        let mut end = |at: usize| code.integer(self.test.1[at], scope).ok();
        let (name, set) = match self.test.0 {
            Op::InSet(name) => (Some(name), scope.set(name)?.clone()),
            _ => (None, Members::Range(end(1)?, end(2)?)),
        };
        let fits = set.arity(&scope.tuples).is_none_or(|it| it == self.arity);
        let key = evaluate(&self.key, code, scope).filter(|_| fits)?;
        let rows = scope.find_members((name, &set), &key);
        Some((set, rows))
    }
}

/// Evaluates a key, unless testing its values might be an error, which a scan then reports.
fn evaluate(key: &Key, code: &Arithmetic, scope: &mut Scope) -> Option<Key<Value>> {
    let value = |&(part, expr): &(usize, Expr)| match code.single(expr, scope).ok()? {
        Value::Symbol(word) if !scope.meaning(word).is_listed => None,
        // It may equal a member that is spelt otherwise.
        value if scope.is_fraction(value) => None,
        value => Some((part, value)),
    };
    key.iter().map(value).collect()
}

/// Some positions in a set, in order.
#[derive(Clone, Debug)]
pub(super) enum Positions {
    Stretch(Range<u64>),
    Listed(Arc<[u64]>),
}

impl Positions {
    pub(super) fn len(&self) -> u64 {
        match self {
            Positions::Stretch(stretch) => stretch.end - stretch.start,
            Positions::Listed(list) => list.len() as u64,
        }
    }

    #[inline]
    pub(super) fn get(&self, at: u64) -> Option<u64> {
        match self {
            Positions::Stretch(stretch) => (at < self.len()).then(|| stretch.start + at),
            Positions::Listed(list) => list.get(at as usize).copied(),
        }
    }

    fn iter(&self) -> impl Iterator<Item = u64> {
        (0..).map_while(|at| self.get(at))
    }
}

impl Scope {
    /// Finds the members that fit `key`. A list without a name has no tables, and gives all.
    pub(super) fn find_members(&mut self, (name, set): Named, key: &Key<Value>) -> Positions {
        let (name, list) = match (name, set, key.first()) {
            (_, _, None) | (None, Members::List(_), _) => return Positions::Stretch(0..set.len()),
            (_, &Members::Range(first, last), Some(&(_, Value::Integer(number))))
                if (first..=last).contains(&number) =>
            {
                let position = number.abs_diff(first).min(u64::MAX - 1);
                return Positions::Stretch(position..position + 1);
            }
            (_, Members::Range(..), _) => return Positions::Stretch(0..0),
            (Some(name), Members::List(list), _) => (name, list),
        };
        // The table stands in for comparisons with the members, of which the first is typical.
        let first = list.first().map_or(&[][..], |it| self.tuples.parts(it));
        for &(part, value) in key {
            if let (Some(&Value::Symbol(word)), Value::Integer(_)) = (first.get(part), value) {
                self.compared_with_integers.insert(word);
            }
        }
        let (columns, values): (_, Values) = key.iter().copied().unzip();
        let table = (self.indexes.tables.entry((name, columns))).or_insert_with(|| {
            self.indexes.work += list.len();
            let mut groups: FxHashMap<Values, Vec<u64>> = FxHashMap::default();
            for (member, position) in list.iter().zip(0..) {
                let parts = key.iter().map(|&(part, _)| self.tuples.parts(member)[part]);
                groups.entry(parts.collect()).or_default().push(position);
            }
            (groups.into_iter().map(|(key, group)| (key, group.into()))).collect()
        });
        let group = table.get(&values).cloned();
        group.map_or(Positions::Stretch(0..0), Positions::Listed)
    }
}
