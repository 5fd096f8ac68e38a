//! All primes from any cover, by Tison's method: each variable in turn, once, adds the consensus of
//! every two terms that clash in it alone, and terms that others contain are dropped.

use rustc_hash::FxHashMap;

use super::term::Term;
use crate::cnf::{Lit, Var};
use crate::control::{Meter, Stopped};
use crate::simplify::Halt;

/// The primes of the disjunction of `terms`, unless there are more than `most` on the way.
pub(super) fn primes(
    mut terms: Vec<Term>,
    variables: usize,
    most: usize,
    meter: &mut Meter,
) -> Result<Vec<Term>, Halt> {
    let mut trie = Trie::default();
    terms.sort_by_key(Term::len);
    let mut kept = Vec::new();
    for term in terms {
        if !trie.has_subset(term.lits(), true, meter)? {
            trie.insert(term.lits());
            kept.push(term);
        }
    }
    let (mut terms, mut open) = (kept, Vec::from_iter(Var::first(variables)));
    while let Some(var) = take_cheapest(&mut open, &terms, variables, meter)? {
        let mut new = resolve(&terms, var, &mut trie, most, meter)?;
        if !new.is_empty() {
            let mut recent = Trie::default();
            new.iter().for_each(|term| recent.insert(term.lits()));
            terms.append(&mut new);
            let mut kept = Vec::with_capacity(terms.len());
            for term in terms {
                if !recent.has_subset(term.lits(), false, meter)? {
                    kept.push(term);
                }
            }
            terms = kept;
        }
        if terms.len() > most {
            return Err(Halt::TooLarge);
        }
    }
    Ok(terms)
}

/// Takes the variable with the fewest pairs of terms, and forgets those that have none.
fn take_cheapest(
    open: &mut Vec<Var>,
    terms: &[Term],
    variables: usize,
    meter: &mut Meter,
) -> Result<Option<Var>, Stopped> {
    let mut counts = vec![0u64; 2 * variables];
    for term in terms {
        term.lits().iter().for_each(|lit| counts[lit.index()] += 1);
        meter.spend(1 + term.len() / 4)?;
    }
    let pairs = |var: Var| counts[var.positive().index()] * counts[var.negative().index()];
    open.retain(|&var| pairs(var) > 0);
    let cheapest = (0..open.len()).min_by_key(|&at| pairs(open[at]));
    Ok(cheapest.map(|at| open.swap_remove(at)))
}

/// The consensus terms on `var` that no earlier term contains; they join the trie.
fn resolve(
    terms: &[Term],
    var: Var,
    trie: &mut Trie,
    most: usize,
    meter: &mut Meter,
) -> Result<Vec<Term>, Halt> {
    let side = |lit: Lit| {
        let holding = terms.iter().filter(|term| term.has(lit));
        Vec::from_iter(holding.map(|term| term.keeping(|other| other != lit)))
    };
    let (lefts, rights) = (side(var.positive()), side(var.negative()));
    let (mut new, mut lits) = (Vec::new(), Vec::new());
    for left in &lefts {
        meter.spend(rights.len())?;
        for right in rights.iter().filter(|right| left.meets(right)) {
            lits.clear();
            lits.extend(left.lits().iter().chain(right.lits()));
            lits.sort_unstable();
            lits.dedup();
            if !trie.has_subset(&lits, true, meter)? {
                trie.insert(&lits);
                new.push(lits.iter().copied().collect());
            }
        }
        if new.len() > most.saturating_mul(2) {
            return Err(Halt::TooLarge);
        }
    }
    Ok(new)
}

/// Sorted sets of literals, to be asked whether one of them is within a given set.
#[derive(Default)]
struct Trie {
    /// Node 0 is the root, and each other is numbered as it is made.
    children: FxHashMap<(u32, Lit), u32>,
    /// For each node: whether a set ends there, and the literals of its children modulo 64.
    nodes: Vec<(bool, u64)>,
    /// A node, its depth, and how many of the given literals are behind.
    work: Vec<(u32, usize, usize)>,
}

impl Trie {
    fn insert(&mut self, lits: &[Lit]) {
        let mut node = 0;
        self.nodes.resize(self.nodes.len().max(1), (false, 0));
        for &lit in lits {
            self.nodes[node as usize].1 |= 1 << (lit.index() % 64);
            node = *self.children.entry((node, lit)).or_insert_with(|| {
                self.nodes.push((false, 0));
                self.nodes.len() as u32 - 1
            });
        }
        self.nodes[node as usize].0 = true;
    }

    fn has_subset(
        &mut self,
        lits: &[Lit],
        may_be_equal: bool,
        meter: &mut Meter,
    ) -> Result<bool, Stopped> {
        self.work.clear();
        self.work.extend(self.nodes.first().map(|_| (0, 0, 0)));
        meter.spend(2 * lits.len())?;
        while let Some((node, depth, behind)) = self.work.pop() {
            let (is_end, present) = self.nodes[node as usize];
            if is_end && (may_be_equal || depth < lits.len()) {
                return Ok(true);
            }
            meter.spend(3 + (lits.len() - behind) / 4)?;
            for (at, &lit) in lits.iter().enumerate().skip(behind) {
                if present >> (lit.index() % 64) & 1 == 1 {
                    let child = self.children.get(&(node, lit));
                    self.work
                        .extend(child.map(|&child| (child, depth + 1, at + 1)));
                }
            }
        }
        Ok(false)
    }
}
