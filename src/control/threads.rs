//! The threads that a run may keep busy.
//!
//! Mostly each runs an engine. Work that splits evenly and has a known cost takes them all for a
//! while, and the engines wait: they would only compete for the cores and fill memory.

use std::num::NonZero;
use std::panic::resume_unwind;
use std::sync::{Arc, RwLock};
use std::thread;

use super::Meter;

/// The channels between engines grow with the square of their number.
const MAX_THREADS: usize = 1024;

/// Clones stand for the same threads.
#[derive(Clone)]
pub(crate) struct Threads {
    count: usize,
    /// Locked for writing while all are taken. It guards no data, so poison means nothing.
    taken: Arc<RwLock<()>>,
}

impl Threads {
    /// Creates a group of `wanted` threads, where 0 means one for each core.
    pub(crate) fn new(wanted: usize) -> Threads {
        let count = match wanted {
            0 => thread::available_parallelism().map_or(1, NonZero::get),
            _ => wanted.min(MAX_THREADS),
        };
        Threads {
            count,
            taken: Arc::default(),
        }
    }

    pub(crate) fn count(&self) -> usize {
        self.count
    }

    /// Returns once no [`Threads::on_each`] is under way.
    pub(crate) fn give_way(&self) {
        drop(self.taken.read());
    }

    /// Runs `work` on all threads, each with an equal part of the budget of `meter`. The first to
    /// return something stops the others.
    pub(crate) fn race<T: Send>(
        &self,
        meter: &mut Meter,
        work: impl Fn(&mut Meter) -> Option<T> + Sync,
    ) -> Option<T> {
        let (ticks, control) = (meter.left() / self.count as u64, meter.control().child());
        let ends = self.on_each(|| {
            let mut part = Meter::new(&control, ticks);
            let found = work(&mut part).inspect(|_| control.interrupt());
            (found, part.ticks())
        });
        (ends.iter()).for_each(|&(_, ticks)| meter.count_reported(ticks));
        ends.into_iter().find_map(|(found, _)| found)
    }

    /// Runs `work` once on each thread that the system gives, the caller's among them.
    ///
    /// # Panics
    /// If `work` does, once all have ended.
    pub(crate) fn on_each<T: Send>(&self, work: impl Fn() -> T + Sync) -> Vec<T> {
        let _taken = self.taken.write();
        thread::scope(|scope| {
            let others: Vec<_> = (1..self.count)
                .map_while(|_| thread::Builder::new().spawn_scoped(scope, &work).ok())
                .collect();
            let own = work();
            others
                .into_iter()
                .map(|other| other.join().unwrap_or_else(|panic| resume_unwind(panic)))
                .chain([own])
                .collect()
        })
    }
}

#[cfg(test)]
mod tests {
    use std::panic::catch_unwind;
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn work_runs_on_all_threads_at_once_while_engines_would_wait() {
        let (threads, all) = (Threads::new(3), Barrier::new(3));
        let would_wait = threads.on_each(|| {
            all.wait();
            threads.taken.try_read().is_err()
        });
        assert_eq!(would_wait, [true; 3]);
        assert!(threads.taken.try_read().is_ok());
    }

    #[test]
    fn a_panic_on_another_thread_reaches_the_caller_and_frees_the_engines() {
        let (threads, caller) = (Threads::new(2), thread::current().id());
        let end = catch_unwind(|| threads.on_each(|| assert_eq!(thread::current().id(), caller)));
        assert!(end.is_err());
        threads.give_way();
        assert_eq!(threads.on_each(|| 7), [7, 7]);
    }
}
