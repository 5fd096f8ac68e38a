//! Counts an algorithm's work, and says when it must stop.

use super::{Control, Statistics};

/// Ticks between two looks at the clock: well under a millisecond.
const POLL_TICKS: u64 = 1 << 14;

/// A time limit or an interrupt came first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stopped;

/// Work done under a budget. All of it has reached the control once the meter is dropped.
pub(crate) struct Meter {
    pub(crate) work: Statistics,
    reported: Statistics,
    control: Control,
    budget: u64,
    next_poll: u64,
}

impl Meter {
    pub(crate) fn new(control: &Control, budget: u64) -> Meter {
        Meter {
            work: Statistics::default(),
            reported: Statistics::default(),
            control: control.clone(),
            budget,
            next_poll: 0,
        }
    }

    /// Whether the budget is spent or the control wants a stop.
    #[inline]
    pub(crate) fn should_stop(&mut self) -> bool {
        self.work.ticks >= self.next_poll && self.poll().is_err()
    }

    pub(crate) fn control(&self) -> &Control {
        &self.control
    }

    /// Counts `ticks` of work, and says whether to go on.
    #[inline]
    pub(crate) fn spend(&mut self, ticks: usize) -> Result<(), Stopped> {
        self.work.ticks += ticks as u64;
        if self.should_stop() {
            Err(Stopped)
        } else {
            Ok(())
        }
    }

    /// Adds work that was counted elsewhere and is not reported yet.
    pub(crate) fn absorb(&mut self, work: Statistics) -> Result<(), Stopped> {
        self.work += work;
        self.spend(1)
    }

    /// Reports, and looks at the control now.
    #[cold]
    pub(crate) fn poll(&mut self) -> Result<(), Stopped> {
        self.report();
        if self.work.ticks >= self.budget || self.control.should_stop() {
            return Err(Stopped);
        }
        self.next_poll = self.budget.min(self.work.ticks + POLL_TICKS);
        Ok(())
    }

    fn report(&mut self) {
        self.control.report(self.work.since(&self.reported));
        self.reported = self.work;
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        self.report();
    }
}
