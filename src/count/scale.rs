//! The weights of the variables, as numbers that the search can work with.

use super::number::Number;
use crate::cnf::{Lit, Var};

/// By variable: the weights of it and of its negation, or nothing if both are 1.
pub(super) struct Scale<N>(Vec<Option<[N; 2]>>);

impl<N: Number> Scale<N> {
    /// Every literal weighs 1.
    pub(super) fn unweighted() -> Scale<N> {
        Scale(Vec::new())
    }

    pub(super) fn set(&mut self, var: Var, weights: [N; 2]) {
        *self.entry(var) = Some(weights);
    }

    /// The weight of `lit`, or nothing for 1.
    #[inline]
    pub(super) fn of_lit(&self, lit: Lit) -> Option<&N> {
        Some(&self.pair(lit.var())?[usize::from(!lit.is_positive())])
    }

    /// The sum of both weights of `var`, or nothing for 2.
    #[inline]
    pub(super) fn of_either(&self, var: Var) -> Option<N> {
        let [positive, negative] = self.pair(var)?;
        let mut sum = positive.clone();
        sum.add(negative);
        Some(sum)
    }

    /// Moves the weights of `lit` and its negation to those of the equivalent literal `kept`.
    pub(super) fn merge(&mut self, lit: Lit, kept: Lit) {
        let Some(mut moved) = self.take(lit.var()) else {
            return;
        };
        if lit.is_positive() != kept.is_positive() {
            moved.reverse();
        }
        if let Some(own) = self.pair(kept.var()) {
            moved
                .iter_mut()
                .zip(own)
                .for_each(|(moved, own)| moved.multiply(own));
        }
        self.set(kept.var(), moved);
    }

    /// Gives `kept` the weights of the disjunction of itself and `lit`.
    pub(super) fn absorb(&mut self, lit: Lit, kept: Lit) {
        let [mut other_holds, other_fails] = self.take_signed(lit);
        let [mut holds, mut fails] = self.take_signed(kept);
        let mut either = other_holds.clone();
        either.add(&other_fails);
        holds.multiply(&either);
        other_holds.multiply(&fails);
        holds.add(&other_holds);
        fails.multiply(&other_fails);
        self.set(
            kept.var(),
            if kept.is_positive() {
                [holds, fails]
            } else {
                [fails, holds]
            },
        );
    }

    /// Takes out the weights of `lit` and of its negation.
    fn take_signed(&mut self, lit: Lit) -> [N; 2] {
        let [positive, negative] = self
            .take(lit.var())
            .unwrap_or_else(|| [0, 0].map(N::power_of_two));
        if lit.is_positive() {
            [positive, negative]
        } else {
            [negative, positive]
        }
    }

    /// The weights of only the variables in `order`, numbered by their place in it.
    pub(super) fn renumbered(mut self, order: &[Var]) -> Scale<N> {
        if self.0.is_empty() {
            return self;
        }
        Scale(order.iter().map(|&var| self.take(var)).collect())
    }

    #[inline]
    fn pair(&self, var: Var) -> Option<&[N; 2]> {
        self.0.get(var.index())?.as_ref()
    }

    fn take(&mut self, var: Var) -> Option<[N; 2]> {
        self.0.get_mut(var.index())?.take()
    }

    fn entry(&mut self, var: Var) -> &mut Option<[N; 2]> {
        if var.index() >= self.0.len() {
            self.0.resize(var.index() + 1, None);
        }
        &mut self.0[var.index()]
    }
}
