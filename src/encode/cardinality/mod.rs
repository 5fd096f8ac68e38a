//! Cardinality constraints as clauses.
//!
//! | Constraint | Encoding |
//! |---|---|
//! | required, and few subsets break it | a clause for each subset (pairwise, for at-most-one) |
//! | a required at-most-one beyond that | the product encoding |
//! | any other | a unary [counter] |
//! | too large even for that | a binary [adder] |
//!
//! In all but the last, unit propagation finds every literal that the constraint implies, given
//! that the operands are distinct variables. Under [`Encoding::Full`](super::Encoding::Full) each
//! helper is a function of the operands, which keeps the number of models.

pub(super) mod counter;
mod direct;
#[cfg(test)]
mod tests;

use std::ops::Not;

use super::adder;
use super::circuit::{Circuit, Need, Output, Wire};
use super::gates::Clauses;

/// The least and the greatest number of true operands that a constraint allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Bounds {
    pub(super) least: usize,
    pub(super) most: usize,
}

impl Bounds {
    /// What a constraint that is needed so needs of its operands, or of a count of them.
    pub(super) fn need_of_operands(self, total: usize, need: Need) -> Need {
        match (self.least > 0, self.most < total) {
            (true, true) => Need::BOTH,
            (_, has_upper_bound) => need.negated_if(has_upper_bound),
        }
    }

    /// The bounds on the number of false operands.
    fn mirrored(self, total: usize) -> Bounds {
        Bounds {
            least: total - self.most,
            most: total - self.least,
        }
    }

    /// How far a counter must count to tell whether they are kept.
    fn height(self, total: usize) -> usize {
        if self.most < total {
            self.most + 1
        } else {
            self.least
        }
    }
}

/// The sizes at which one encoding gives way to the next.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tuning {
    /// The most operands of a pairwise at-most-one. Pairs need no helpers, but beyond this the
    /// product encoding has fewer clauses.
    pairwise: usize,
    /// The most clauses of any other bound that is written out subset by subset.
    subsets: usize,
    /// The most that inputs times height may be for a pure totalizer, which has few helpers and
    /// short paths but about that many clauses. A sequential counter has twice as many, and in
    /// measurements was never the faster.
    totalizer: usize,
    /// Beyond that, the longest that the shorter side of a one-step merge may be. Near this size
    /// an odd-even merge starts to take fewer clauses.
    short_merge: usize,
    /// The most that [`counter::size`] may be. It trades propagation for memory.
    unary: usize,
}

impl Default for Tuning {
    fn default() -> Tuning {
        Tuning {
            pairwise: 10,
            subsets: 64,
            totalizer: 1 << 17,
            short_merge: 8,
            unary: 1 << 24,
        }
    }
}

impl Tuning {
    /// Adds clauses that keep the number of true inputs within the bounds.
    pub(super) fn require(self, circuit: &mut Circuit<'_>, inputs: &[Wire], bounds: Bounds) {
        let Some((mut inputs, mut bounds)) = simplify(inputs, bounds) else {
            return circuit.require([]);
        };
        if let Some(weights) = repeated(&inputs) {
            // An operand that counts more often than the bounds have room for is decided.
            let fewest_false = bounds.mirrored(inputs.len());
            for same in weights.chunk_by(Wire::eq).filter(|same| same.len() > 1) {
                if same.len() > bounds.most {
                    circuit.require([!same[0]]);
                } else if same.len() > fewest_false.most {
                    circuit.require([same[0]]);
                }
            }
        }
        let total = inputs.len();
        let negated: Vec<Wire> = inputs.iter().map(|&input| !input).collect();
        if self.require_directly(circuit, &negated, total - bounds.least) {
            bounds.least = 0;
        }
        if self.require_directly(circuit, &inputs, bounds.most) {
            bounds.most = total;
        }
        let need = circuit.need_of_requirement();
        for side in self.compare(circuit, &mut inputs, bounds, need) {
            circuit.require([side]);
        }
    }

    /// A gate that tells whether the number of true inputs is within the bounds.
    pub(super) fn define(
        self,
        circuit: &mut Circuit<'_>,
        inputs: &[Wire],
        bounds: Bounds,
        output: Output,
    ) -> Wire {
        let Some((mut inputs, bounds)) = simplify(inputs, bounds) else {
            return circuit.copy(Wire::FALSE, output);
        };
        let total = inputs.len();
        if bounds.most == 0 || (bounds.least, bounds.most + 1) == (0, total) {
            inputs.iter_mut().for_each(|input| *input = !*input);
            return if bounds.most == 0 {
                circuit.and(&inputs, output)
            } else {
                circuit.or(&inputs, output)
            };
        } else if bounds.least == total {
            return circuit.and(&inputs, output);
        } else if (bounds.least, bounds.most) == (1, total) {
            return circuit.or(&inputs, output);
        }
        let sides = self.compare(circuit, &mut inputs, bounds, output.need);
        circuit.and(&sides, output)
    }

    /// Two wires, each tied as needed to one of the bounds being kept.
    fn compare(
        self,
        circuit: &mut Circuit<'_>,
        inputs: &mut [Wire],
        mut bounds: Bounds,
        need: Need,
    ) -> [Wire; 2] {
        let total = inputs.len();
        if bounds.mirrored(total).height(total) < bounds.height(total) {
            bounds = bounds.mirrored(total);
            inputs.iter_mut().for_each(|input| *input = input.not());
        }
        let height = bounds.height(total);
        if height == 0 {
            return [Wire::TRUE; 2];
        }
        let thresholds = [bounds.least, bounds.most + 1];
        let [enough, too_many] = if counter::size(total, height) > self.unary {
            let terms = inputs.iter().map(|&input| (1, input));
            let thresholds = thresholds.map(|threshold| threshold as u128);
            adder::at_least(&mut Clauses { circuit, need }, terms, thresholds)
        } else {
            let need = bounds.need_of_operands(total, need);
            counter::at_least(circuit, inputs, thresholds, height, need, self)
        };
        [enough, !too_many]
    }
}

/// The constraint without constants and without pairs of opposite inputs, unless it is false.
fn simplify(inputs: &[Wire], bounds: Bounds) -> Option<(Vec<Wire>, Bounds)> {
    let mut surely_true = inputs.iter().filter(|&&input| input == Wire::TRUE).count();
    let mut open: Vec<Wire> = inputs
        .iter()
        .copied()
        .filter(|input| input.lit().is_some())
        .collect();
    if let Some(sorted) = repeated(&open) {
        open.clear();
        for input in sorted {
            match open.pop_if(|last| *last == !input) {
                Some(_) => surely_true += 1,
                None => open.push(input),
            }
        }
    }
    let least = bounds.least.saturating_sub(surely_true);
    let most = bounds.most.checked_sub(surely_true)?.min(open.len());
    (least <= most).then_some((open, Bounds { least, most }))
}

/// The inputs in order, if some variable is among them twice.
fn repeated(inputs: &[Wire]) -> Option<Vec<Wire>> {
    let mut sorted = inputs.to_vec();
    sorted.sort_unstable();
    let has_repeat = sorted
        .windows(2)
        .any(|pair| pair[0] == pair[1] || pair[0] == !pair[1]);
    has_repeat.then_some(sorted)
}
