//! The values of indices and terms, and sets of them.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::decimal::Decimal;
use crate::formula::Formula;
use crate::formula::numbers::Number;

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
    Decimal(Decimal),
    /// A tuple of two or more other values.
    Tuple(TupleId),
    Unknown(Unknown),
}

/// A value that depends on variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Unknown {
    Term(Number),
    /// The value of a condition. One that is known is the integer 0 or 1.
    Truth(Formula),
    /// Stands for any of the others where nothing is built, as in a rehearsal.
    Unbuilt,
}

impl Value {
    pub(super) const UNBUILT: Value = Value::Unknown(Unknown::Unbuilt);

    pub(super) fn is_integer(self) -> bool {
        matches!(self, Value::Integer(_))
    }

    pub(super) fn is_unknown(self) -> bool {
        matches!(self, Value::Unknown(_))
    }

    /// Gives the value as a set holds it, where `2.0` is the integer 2.
    pub(super) fn as_member(self) -> Value {
        match self {
            Value::Decimal(decimal) => decimal.whole().map_or(self, Value::Integer),
            _ => self,
        }
    }
}

impl From<Decimal> for Value {
    fn from(decimal: Decimal) -> Value {
        match decimal.places {
            0 => Value::Integer(decimal.units),
            _ => Value::Decimal(decimal),
        }
    }
}

impl From<Formula> for Value {
    fn from(formula: Formula) -> Value {
        match formula {
            Formula::TRUE | Formula::FALSE => Value::Integer((formula == Formula::TRUE).into()),
            _ => Value::Unknown(Unknown::Truth(formula)),
        }
    }
}

/// A few values: the parts of a tuple, the arguments of a call.
pub(super) type Values = SmallVec<[Value; 2]>;

/// Each distinct tuple once.
#[derive(Clone, Debug, Default)]
pub(super) struct Tuples(IndexSet<Values, FxBuildHasher>);

impl Tuples {
    /// Gives the tuple of `parts`, or the one part itself.
    pub(super) fn join(&mut self, parts: Values) -> Value {
        match parts[..] {
            [only] => only,
            _ => Value::Tuple(TupleId(self.0.insert_full(parts).0 as u32)),
        }
    }

    /// Gives the parts of a tuple, or any other value alone.
    #[inline]
    pub(super) fn parts<'a>(&'a self, value: &'a Value) -> &'a [Value] {
        match value {
            Value::Tuple(id) => &self.0[id.0 as usize],
            single => std::slice::from_ref(single),
        }
    }

    /// Says whether a value, or a part of it, depends on variables.
    #[inline]
    pub(super) fn has_unknown(&self, value: &Value) -> bool {
        self.parts(value).iter().any(|part| part.is_unknown())
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// Forgets the tuples after the first `len`, which nothing may refer to.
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

    pub(super) fn iter(&self) -> impl Iterator<Item = Value> + Clone {
        (0..).map_while(|position| self.get(position))
    }

    /// Says how many parts each member has, if there is any.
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
            Constant::Value(Value::Decimal(_)) => "a decimal",
            Constant::Value(Value::Unknown(_)) => "a term with variables",
            Constant::Value(Value::Symbol(_)) => "a symbol",
            Constant::Value(Value::Tuple(_)) => "a tuple",
            Constant::Set(_) => "a set",
        }
    }
}

/// The positions of the members of one set, by the values of some of their parts.
type Table = FxHashMap<Values, Arc<[u64]>>;

/// The hash tables of the named sets. Each is made on first use.
#[derive(Clone, Debug, Default)]
pub(super) struct Indexes {
    pub(super) tables: FxHashMap<(Word, SmallVec<[usize; 2]>), Table>,
    /// For a set of tuples, whether each tuple is a member. That is far smaller than a table.
    pub(super) memberships: FxHashMap<Word, Vec<bool>>,
    /// How many members have gone into tables since this was last taken.
    pub(super) work: usize,
}

impl Indexes {
    /// Says whether the named set of tuples has `tuple`.
    pub(super) fn has_tuple(&mut self, (name, list): (Word, &[Value]), tuple: TupleId) -> bool {
        let is_member = self.memberships.entry(name).or_insert_with(|| {
            self.work += list.len();
            let mut is_member = Vec::new();
            for member in list {
                if let &Value::Tuple(TupleId(id)) = member {
                    is_member.resize(is_member.len().max(id as usize + 1), false);
                    is_member[id as usize] = true;
                }
            }
            is_member
        });
        is_member.get(tuple.0 as usize) == Some(&true)
    }
}
