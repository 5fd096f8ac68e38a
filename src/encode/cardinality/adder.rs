//! Counting in binary. It is linear in the inputs whatever the bound, but propagates weakly.

use std::collections::VecDeque;

use crate::encode::circuit::{Circuit, Need, Output, Wire};
use crate::encode::map::Meaning;

/// For each threshold, a wire that says that at least so many inputs are true.
pub(super) fn at_least(
    circuit: &mut Circuit<'_>,
    inputs: &[Wire],
    thresholds: [usize; 2],
) -> [Wire; 2] {
    let output = Output::new(Need::BOTH, Meaning::Opaque);
    let mut digits = Vec::new();
    let mut column: VecDeque<Wire> = inputs.iter().copied().collect();
    let mut carries = VecDeque::new();
    while let Some(x) = column.pop_front() {
        let Some(y) = column.pop_front() else {
            digits.push(x);
            column = std::mem::take(&mut carries);
            continue;
        };
        let z = column.pop_front().unwrap_or(Wire::FALSE);
        let differ = circuit.xor(x, y, output);
        column.push_back(circuit.xor(differ, z, output));
        carries.push_back(circuit.ite(differ, z, x, output));
    }
    thresholds.map(|threshold| {
        if threshold > inputs.len() {
            return Wire::FALSE;
        }
        // From the lowest digit up: whether the digits so far reach those of the threshold.
        digits
            .iter()
            .enumerate()
            .fold(Wire::TRUE, |reached, (place, &digit)| {
                match threshold >> place & 1 {
                    1 => circuit.and(&[digit, reached], output),
                    _ => circuit.or(&[digit, reached], output),
                }
            })
    })
}
