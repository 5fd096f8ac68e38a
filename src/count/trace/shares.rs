//! Each variable's share of the models, from one pass down a trace.

use super::{Node, NodeId, Trace};
use crate::cnf::Var;
use crate::control::{Meter, Stopped};
use crate::count::float::Float;

impl Trace<Float> {
    /// Tells `report` the share of each variable that has leaves. It is 0 or 1 only if that is
    /// exact. The count must be positive.
    pub(in crate::count) fn shares(
        &self,
        meter: &mut Meter,
        mut report: impl FnMut(Var, f64),
    ) -> Result<(), Stopped> {
        let count = |term: usize| self.terms[term].1;
        let part =
            |flow: f64, own: Float, all: Float| (flow * own.over(all)).max(f64::MIN_POSITIVE);
        let (root, accepted) = self.root.as_ref().expect("the trace is finished");
        let total = self.ring.accepted(&self.terms[self.span(*root)]);
        // By term: how often the way of a random model passes through it.
        let mut flows = vec![0.0; self.terms.len()];
        (accepted.iter()).for_each(|&term| flows[term] = part(1.0, count(term), total));
        let mut signs = vec![[0.0; 2]; self.groups.len()];
        for node in (0..=root.0).rev().map(NodeId) {
            for term in self.span(node) {
                meter.spend(4)?;
                let ((state, total), flow) = (self.terms[term], flows[term]);
                match self.nodes[node.index()].0 {
                    _ if flow == 0.0 => {}
                    Node::Constant => {}
                    Node::Leaf { group, value } => signs[group as usize][usize::from(value)] = flow,
                    Node::Sum(left, right) => {
                        for (_, side) in self.summands([left, right], state) {
                            flows[side] += part(flow, count(side), total);
                        }
                    }
                    Node::Pair(short, long) => {
                        for [a, b] in self.splits([short, long], state) {
                            meter.spend(8)?;
                            let flow = part(flow, count(a).times(count(b)), total);
                            flows[a] += flow;
                            flows[b] += flow;
                        }
                    }
                    Node::Product(list) => {
                        for &factor in &self.factors[list as usize] {
                            flows[self.span(factor).start] += flow;
                        }
                    }
                }
            }
        }
        for (vars, [fails, holds]) in self.groups.iter().zip(signs) {
            let share = match holds / (holds + fails) {
                share if holds == 0.0 || fails == 0.0 => share,
                share => share.clamp(f64::MIN_POSITIVE, 1f64.next_down()),
            };
            vars.iter().for_each(|&var| report(var, share));
        }
        Ok(())
    }
}
