//! What the bindings of a text make of each family: the places where they generate members, and
//! the values that they give there.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::formula::Interner;
use crate::syntax::span::Span;
use crate::syntax::template::{IndexedName, Probe};
use crate::syntax::value::{Value, Word};

/// Names with more indices are not followed, so that a byte has a bit for each.
const MOST_INDICES: usize = u8::BITS as usize;

/// Some values of one index.
#[derive(Clone, Debug)]
pub(in crate::syntax) struct Extent {
    least: i64,
    most: i64,
    pub(in crate::syntax) symbols: FxHashSet<Word>,
}

impl Default for Extent {
    fn default() -> Extent {
        Extent {
            least: i64::MAX,
            most: i64::MIN,
            symbols: FxHashSet::default(),
        }
    }
}

impl Extent {
    /// The least and the greatest integer.
    pub(in crate::syntax) fn integers(&self) -> Option<(i64, i64)> {
        (self.least <= self.most).then_some((self.least, self.most))
    }

    pub(in crate::syntax) fn len(&self) -> u64 {
        let integers = self
            .integers()
            .map(|(least, most)| most.abs_diff(least).saturating_add(1));
        integers
            .unwrap_or(0)
            .saturating_add(self.symbols.len() as u64)
    }

    pub(in crate::syntax) fn contains(&self, value: Value) -> bool {
        match value {
            Value::Integer(number) => (self.least..=self.most).contains(&number),
            Value::Symbol(word) => self.symbols.contains(&word),
            Value::Tuple(_) => false,
        }
    }

    pub(in crate::syntax) fn meets(&self, other: &Extent) -> bool {
        self.least.max(other.least) <= self.most.min(other.most)
            || !self.symbols.is_disjoint(&other.symbols)
    }

    pub(in crate::syntax) fn absorb(&mut self, other: &Extent) {
        (self.least, self.most) = (self.least.min(other.least), self.most.max(other.most));
        self.symbols.extend(&other.symbols);
    }
}

/// Where the values of an index come from.
#[derive(Clone, Debug)]
pub(in crate::syntax) enum Origin {
    /// No binding.
    Literal,
    /// It is the index of a binding over this list.
    List(Arc<[Value]>),
    /// It is the index of any other binding.
    Bound,
    /// It is computed from such indices.
    Computed,
}

#[derive(Debug)]
pub(in crate::syntax) struct Index {
    pub(in crate::syntax) origin: Origin,
    /// Empty for a literal.
    pub(in crate::syntax) extent: Extent,
}

/// A place where a name is written with an index from a binding.
#[derive(Debug)]
pub(in crate::syntax) struct Site {
    pub(in crate::syntax) family: FamilyId,
    pub(in crate::syntax) span: Span,
    pub(in crate::syntax) statement: usize,
    first_index: usize,
    arity: usize,
}

/// The names with one base and one arrangement of brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::syntax) struct FamilyId(pub(in crate::syntax) usize);

#[derive(Default)]
pub(in crate::syntax) struct Families {
    /// By [`FamilyId`]; that of `m[1,2][3]` is `m[,]]`.
    pub(in crate::syntax) shapes: Interner,
    pub(in crate::syntax) sites: Vec<Site>,
    indices: Vec<Index>,
    shape: String,
}

impl Families {
    pub(super) fn add_site(
        &mut self,
        name: &IndexedName,
        origins: SmallVec<[Origin; 4]>,
        span: Span,
        statement: usize,
    ) -> Probe {
        let is_ranged = |origin: &Origin| !matches!(origin, Origin::Literal);
        if !origins.iter().any(is_ranged) || origins.len() > MOST_INDICES {
            return Probe::default();
        }
        self.shape.clone_from(&name.family);
        self.shape.push('[');
        self.shape.extend(
            name.indices
                .iter()
                .map(|index| if index.1 { ']' } else { ',' }),
        );
        let first_index = self.indices.len();
        self.sites.push(Site {
            family: FamilyId(self.shapes.intern(&self.shape)),
            span,
            statement,
            first_index,
            arity: origins.len(),
        });
        let bits = origins
            .iter()
            .rfold(0, |bits, origin| bits << 1 | u8::from(is_ranged(origin)));
        let ranged = if origins.iter().all(is_ranged) {
            u8::MAX
        } else {
            bits
        };
        let extent = Extent::default;
        self.indices.extend(origins.into_iter().map(|origin| Index {
            origin,
            extent: extent(),
        }));
        Probe {
            first_index,
            ranged,
        }
    }

    /// Notes the value of one index of a name that is being built.
    #[inline]
    pub(in crate::syntax) fn note(&mut self, probe: Probe, position: usize, value: Value) {
        if probe.ranged == 0 || probe.ranged >> position & 1 == 0 {
            return;
        }
        let extent = &mut self.indices[probe.first_index + position].extent;
        match value {
            Value::Integer(number) => {
                (extent.least, extent.most) = (extent.least.min(number), extent.most.max(number));
            }
            Value::Symbol(word) if extent.symbols.contains(&word) => {}
            Value::Symbol(word) => _ = extent.symbols.insert(word),
            Value::Tuple(_) => {}
        }
    }

    pub(in crate::syntax) fn indices(&self, site: &Site) -> &[Index] {
        &self.indices[site.first_index..][..site.arity]
    }

    pub(in crate::syntax) fn base(&self, family: FamilyId) -> &str {
        let shape = self.shapes.get(family.0);
        shape.rsplit_once('[').map_or(shape, |(base, _)| base)
    }

    /// Each index that a binding gives: its family's base, its position, how many values the set has,
    /// and those if they are listed.
    pub(in crate::syntax) fn sets(
        &self,
    ) -> impl Iterator<Item = (&str, usize, u64, Option<&[Value]>)> {
        self.sites.iter().flat_map(move |site| {
            let indices = self.indices(site).iter().enumerate();
            indices.filter_map(move |(position, index)| {
                let (length, list) = match &index.origin {
                    Origin::Literal => return None,
                    Origin::List(list) => (list.len() as u64, Some(&list[..])),
                    Origin::Bound | Origin::Computed => (index.extent.len(), None),
                };
                Some((self.base(site.family), position, length, list))
            })
        })
    }
}
