//! Runs copies of an engine on other threads.
//!
//! The copies start from the formula as the first engine has simplified it, search differently,
//! and trade clauses through [`Exchange`]. The first answer stops all.

use std::panic::resume_unwind;
use std::thread::{self, JoinHandle};

use super::cores::Cores;
use super::engine::Engine;
use super::exchange::Exchange;
use crate::cnf::Outcome;
use crate::control::Control;

/// The threads beside the caller's. Dropping it stops them and waits for them.
pub(super) struct Crew {
    workers: Vec<JoinHandle<Outcome>>,
    /// Interrupted by whoever is done first.
    control: Control,
    caller_control: Control,
}

/// Stops the others when a worker ends, be it by a panic.
struct StopOnDrop(Control);

impl Drop for StopOnDrop {
    fn drop(&mut self) {
        self.0.interrupt();
    }
}

impl Crew {
    /// Starts a copy of a final engine on each of `cores` but the caller's. From now on `engine` stops
    /// when one of them has an answer, whose model covers the first `var_count` variables.
    pub(super) fn start(engine: &mut Engine, cores: &Cores, var_count: usize) -> Crew {
        let count = cores.count();
        let caller_control = engine.store.meter.control().clone();
        let mut crew = Crew {
            workers: Vec::new(),
            control: caller_control.child(),
            caller_control,
        };
        engine.backtrack(0);
        engine.store.propagate_root();
        engine.store.meter.report();
        engine.store.meter.start(crew.control.clone());
        let mut exchanges = Exchange::network(count, &engine.store, &engine.options).into_iter();
        engine.exchange = exchanges.next();
        for (index, exchange) in (1..).zip(exchanges) {
            if crew.control.should_stop() {
                break;
            }
            let mut copy = engine.fork(index, count);
            copy.exchange = Some(exchange);
            copy.reduction.hasten();
            let cores = cores.clone();
            copy.store.meter.terminator = Some(Box::new(move || {
                cores.give_way();
                false
            }));
            let control = crew.control.clone();
            let spawned = thread::Builder::new().spawn(move || {
                let _stop = StopOnDrop(control);
                work(copy, var_count)
            });
            // If the system has no more threads, those that it gave will do.
            let Ok(worker) = spawned else { break };
            crew.workers.push(worker);
        }
        engine.store.names.take_fresh_lane(0, count);
        if !crew.workers.is_empty() {
            engine.reduction.hasten();
        }
        crew
    }

    /// Whether a worker has ended, or the caller's limit is reached.
    pub(super) fn is_over(&self) -> bool {
        self.control.should_stop()
    }

    /// Stops the workers and returns the answer of one that has any. `engine` goes on alone.
    ///
    /// # Panics
    /// If a worker did.
    pub(super) fn finish(mut self, engine: &mut Engine) -> Outcome {
        engine.exchange = None;
        engine.store.meter.report();
        engine.store.meter.start(self.caller_control.clone());
        self.control.interrupt();
        let ends: Vec<_> = self.workers.drain(..).map(JoinHandle::join).collect();
        let outcomes: Vec<Outcome> = ends
            .into_iter()
            .map(|end| end.unwrap_or_else(|panic| resume_unwind(panic)))
            .collect();
        outcomes
            .into_iter()
            .find(|outcome| *outcome != Outcome::Unknown)
            .unwrap_or(Outcome::Unknown)
    }
}

impl Drop for Crew {
    fn drop(&mut self) {
        self.control.interrupt();
        // With nobody waiting for an answer, how they ended no longer matters.
        self.workers
            .drain(..)
            .for_each(|worker| drop(worker.join()));
    }
}

fn work(mut engine: Box<Engine>, var_count: usize) -> Outcome {
    let verdict = engine.solve(u64::MAX);
    engine.store.log.flush();
    engine.outcome(verdict, var_count)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cdcl::Options;

    #[test]
    #[should_panic(expected = "a fault in a worker")]
    fn the_panic_of_a_worker_stops_the_rest_and_reaches_the_caller() {
        let mut engine = Engine::new(Options::default());
        engine.prepare();
        let mut crew = Crew::start(&mut engine, &Cores::new(1), 0);
        let stop = StopOnDrop(crew.control.clone());
        crew.workers.push(thread::spawn(move || {
            let _stop = stop;
            panic!("a fault in a worker")
        }));
        while !crew.is_over() {
            thread::yield_now();
        }
        crew.finish(&mut engine);
    }
}
