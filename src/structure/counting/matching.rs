//! Bipartite matching with multiplicities, by augmenting paths.

use crate::control::{Meter, Stopped};

/// The number of a resource in a [`Matching`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Resource(pub(super) usize);

/// One literal: it can give its demand one unit of its resource.
struct Offer {
    demand: usize,
    resource: Resource,
    is_taken: bool,
}

/// Demands that compete for resources.
#[derive(Default)]
pub(super) struct Matching {
    room: Vec<usize>,
    /// For each demand, how many offers it needs and where they stand in `offers`.
    demands: Vec<(usize, std::ops::Range<usize>)>,
    offers: Vec<Offer>,
}

impl Matching {
    pub(super) fn add_resource(&mut self, room: usize) -> Resource {
        self.room.push(room);
        Resource(self.room.len() - 1)
    }

    /// Adds a demand for `need` of its literals, each given by the resource that it draws on.
    pub(super) fn add_demand(&mut self, need: usize, literals: impl Iterator<Item = Resource>) {
        let (demand, start) = (self.demands.len(), self.offers.len());
        self.offers.extend(literals.map(|resource| Offer {
            demand,
            resource,
            is_taken: false,
        }));
        self.demands.push((need, start..self.offers.len()));
    }

    /// Whether the demands cannot all be met.
    pub(super) fn overflows(mut self, meter: &mut Meter) -> Result<bool, Stopped> {
        let mut taken: Vec<Vec<usize>> = vec![Vec::new(); self.room.len()];
        // For each demand: the search that last reached it, the offer that it would give up and
        // the offer that would take that one's place.
        let mut reached = vec![(0, 0, 0); self.demands.len()];
        let mut visited = vec![0; self.room.len()];
        let (mut search, mut queue) = (0, Vec::new());
        for root in 0..self.demands.len() {
            for _ in 0..self.demands[root].0 {
                search += 1;
                reached[root].0 = search;
                queue.clear();
                queue.push(root);
                let mut head = 0;
                let mut last = 'path: loop {
                    let Some(&demand) = queue.get(head) else {
                        return Ok(true);
                    };
                    head += 1;
                    meter.spend(2 * self.demands[demand].1.len())?;
                    for offer in self.demands[demand].1.clone() {
                        let Offer {
                            resource: Resource(resource),
                            is_taken,
                            ..
                        } = self.offers[offer];
                        if is_taken || std::mem::replace(&mut visited[resource], search) == search {
                            continue;
                        }
                        if taken[resource].len() < self.room[resource] {
                            break 'path offer;
                        }
                        meter.spend(taken[resource].len())?;
                        for &rival in &taken[resource] {
                            let holder = self.offers[rival].demand;
                            if reached[holder].0 != search {
                                reached[holder] = (search, rival, offer);
                                queue.push(holder);
                            }
                        }
                    }
                };
                loop {
                    let offer = &mut self.offers[last];
                    offer.is_taken = true;
                    taken[offer.resource.0].push(last);
                    if offer.demand == root {
                        break;
                    }
                    let (_, given_up, next) = reached[offer.demand];
                    self.offers[given_up].is_taken = false;
                    taken[self.offers[given_up].resource.0].retain(|&offer| offer != given_up);
                    last = next;
                }
            }
        }
        Ok(false)
    }
}
