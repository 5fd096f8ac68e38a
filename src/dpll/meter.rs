//! Counts a search's work, and says when it must stop.

use crate::control::{Control, Statistics};

/// Ticks between two looks at the clock: well under a millisecond.
const POLL_TICKS: u64 = 1 << 14;

/// Work done under a budget. All of it has reached the control once the meter is dropped.
pub(super) struct Meter<'a> {
    pub(super) work: Statistics,
    reported: Statistics,
    control: &'a Control,
    budget: u64,
    next_poll: u64,
}

impl<'a> Meter<'a> {
    pub(super) fn new(control: &'a Control, budget: u64) -> Meter<'a> {
        Meter {
            work: Statistics::default(),
            reported: Statistics::default(),
            control,
            budget,
            next_poll: 0,
        }
    }

    /// Whether the budget is spent or the control wants a stop.
    #[inline]
    pub(super) fn should_stop(&mut self) -> bool {
        self.work.ticks >= self.next_poll && self.poll()
    }

    #[cold]
    fn poll(&mut self) -> bool {
        self.report();
        if self.work.ticks >= self.budget || self.control.should_stop() {
            return true;
        }
        self.next_poll = self.budget.min(self.work.ticks + POLL_TICKS);
        false
    }

    fn report(&mut self) {
        self.control.report(self.work.since(&self.reported));
        self.reported = self.work;
    }
}

impl Drop for Meter<'_> {
    fn drop(&mut self) {
        self.report();
    }
}
