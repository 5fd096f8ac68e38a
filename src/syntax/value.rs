//! The values of indices, and sets of them.

use std::ops::Range;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

/// A word that occurs in arithmetic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Word(pub(super) u32);

/// A position in [`Tuples`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct TupleId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Value {
    Integer(i64),
    Symbol(Word),
    /// Of two or more integers and symbols.
    Tuple(TupleId),
}

impl Value {
    pub(super) fn is_integer(self) -> bool {
        matches!(self, Value::Integer(_))
    }
}

/// A few values: the parts of a tuple, the arguments of a call.
pub(super) type Values = SmallVec<[Value; 2]>;

/// Each distinct tuple once.
#[derive(Clone, Debug, Default)]
pub(super) struct Tuples(IndexSet<Values, FxBuildHasher>);

impl Tuples {
    /// The tuple of `parts`, or the one part itself.
    pub(super) fn join(&mut self, parts: Values) -> Value {
        match parts[..] {
            [only] => only,
            _ => Value::Tuple(TupleId(self.0.insert_full(parts).0 as u32)),
        }
    }

    /// The parts of a tuple, or any other value alone.
    #[inline]
    pub(super) fn parts<'a>(&'a self, value: &'a Value) -> &'a [Value] {
        match value {
            Value::Tuple(id) => &self.0[id.0 as usize],
            single => std::slice::from_ref(single),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// Forgets the newest, which nothing may refer to.
    #[inline]
    pub(super) fn truncate(&mut self, len: usize) {
        if self.0.len() > len {
            self.0.truncate(len);
        }
    }
}

/// A set. All of its members have the same number of parts.
#[derive(Clone, Debug)]
pub(super) enum Members {
    Range(i64, i64),
    List(Arc<[Value]>),
}

impl Members {
    pub(super) fn len(&self) -> u64 {
        match *self {
            Members::Range(first, last) if first > last => 0,
            Members::Range(first, last) => last.abs_diff(first).saturating_add(1),
            Members::List(ref values) => values.len() as u64,
        }
    }

    pub(super) fn get(&self, position: u64) -> Option<Value> {
        (position < self.len()).then(|| match self {
            Members::Range(first, _) => Value::Integer(first.wrapping_add_unsigned(position)),
            Members::List(values) => values[position as usize],
        })
    }

    /// How many parts each member has, if there is any.
    pub(super) fn arity(&self, tuples: &Tuples) -> Option<usize> {
        self.get(0).map(|first| tuples.parts(&first).len())
    }
}

#[derive(Clone, Debug)]
pub(super) enum Constant {
    Value(Value),
    Set(Members),
}

impl Constant {
    pub(super) fn kind(&self) -> &'static str {
        match self {
            Constant::Value(Value::Integer(_)) => "an integer",
            Constant::Value(Value::Symbol(_)) => "a symbol",
            Constant::Value(Value::Tuple(_)) => "a tuple",
            Constant::Set(_) => "a set",
        }
    }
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

    pub(super) fn iter(&self) -> impl Iterator<Item = u64> {
        (0..).map_while(|at| self.get(at))
    }
}

/// Which parts of a member are given.
pub(super) type Columns = SmallVec<[usize; 2]>;

/// The positions of the members that have the given parts.
type Table = FxHashMap<Values, Arc<[u64]>>;

/// Finds members of named sets by some of their parts. Each hash table is made on first use.
#[derive(Clone, Debug, Default)]
pub(super) struct Indexes {
    tables: FxHashMap<(Word, Columns), Table>,
    /// How many members have gone into tables since this was last taken.
    pub(super) work: usize,
}

impl Indexes {
    /// The members that have `key` in `columns`, which they all have. A list without a `name` is
    /// not indexed, and gives all of them.
    pub(super) fn find(
        &mut self,
        (name, members): (Option<Word>, &Members),
        (columns, key): (&Columns, &[Value]),
        tuples: &Tuples,
    ) -> Positions {
        let (name, list) = match (name, members, key.first()) {
            (_, _, None) | (None, Members::List(_), _) => {
                return Positions::Stretch(0..members.len());
            }
            (_, &Members::Range(first, last), Some(&Value::Integer(number)))
                if (first..=last).contains(&number) =>
            {
                let position = number.abs_diff(first).min(u64::MAX - 1);
                return Positions::Stretch(position..position + 1);
            }
            (_, Members::Range(..), _) => return Positions::Stretch(0..0),
            (Some(name), Members::List(list), _) => (name, list),
        };
        let table = (self.tables.entry((name, columns.clone()))).or_insert_with(|| {
            self.work += list.len();
            let mut groups: FxHashMap<Values, Vec<u64>> = FxHashMap::default();
            for (member, position) in list.iter().zip(0..) {
                let key = columns.iter().map(|&column| tuples.parts(member)[column]);
                groups.entry(key.collect()).or_default().push(position);
            }
            (groups.into_iter().map(|(key, group)| (key, group.into()))).collect()
        });
        let group = table.get(key).cloned();
        group.map_or(Positions::Stretch(0..0), Positions::Listed)
    }
}
