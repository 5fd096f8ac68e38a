//! Counts the work done, and now and then asks whether to go on.

use crate::control::{Control, Statistics};

/// About a millisecond of work: often enough to feel instant, rarely enough to cost nothing.
const TICKS_BETWEEN_POLLS: u64 = 100_000;

/// Asked at each poll whether to stop. The engine waits for its answer.
pub(crate) type Terminator = Box<dyn FnMut() -> bool + Send>;

#[derive(Default)]
pub(in crate::cdcl) struct Meter {
    pub(in crate::cdcl) stats: Statistics,
    reported: Statistics,
    control: Control,
    pub(in crate::cdcl) terminator: Option<Terminator>,
    next_poll: u64,
    is_stopped: bool,
}

impl Meter {
    /// Begins a run under `control`.
    pub(in crate::cdcl) fn start(&mut self, control: Control) {
        self.control = control;
        self.is_stopped = false;
        self.next_poll = 0;
    }

    /// A meter for another thread. It goes on from the same counts, and reports only its own work.
    pub(super) fn fork(&self) -> Meter {
        Meter {
            stats: self.stats,
            reported: self.stats,
            control: self.control.clone(),
            ..Meter::default()
        }
    }

    pub(in crate::cdcl) fn control(&self) -> &Control {
        &self.control
    }

    #[inline]
    pub(in crate::cdcl) fn ticks(&self) -> u64 {
        self.stats.ticks
    }

    #[inline]
    pub(in crate::cdcl) fn charge(&mut self, ticks: usize) {
        self.stats.ticks += ticks as u64;
    }

    /// Tells the control of the work since the last report.
    pub(in crate::cdcl) fn report(&mut self) {
        self.control.report(self.stats.since(&self.reported));
        self.reported = self.stats;
    }

    /// Whether the run should end. `is_broken` is asked only at a poll.
    #[inline]
    pub(super) fn should_stop(&mut self, is_broken: impl FnOnce() -> bool) -> bool {
        if self.stats.ticks >= self.next_poll {
            self.poll(is_broken());
        }
        self.is_stopped
    }

    #[cold]
    fn poll(&mut self, is_broken: bool) {
        self.next_poll = self.stats.ticks + TICKS_BETWEEN_POLLS;
        self.report();
        self.is_stopped |= is_broken
            || self.control.should_stop()
            || self.terminator.as_mut().is_some_and(|stop| stop());
    }
}
