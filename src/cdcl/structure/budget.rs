//! A deterministic allowance of work.

use crate::control::Control;

/// Ticks between two looks at the clock: a fraction of a millisecond.
const POLL_INTERVAL: u64 = 1 << 16;

/// The work was broken off, because its ticks ran out or its [`Control`] said so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Exhausted;

/// How many ticks a technique may spend, and how many it has. A tick is a few nanoseconds.
#[derive(Debug)]
pub(crate) struct Budget<'a> {
    control: &'a Control,
    limit: u64,
    spent: u64,
    /// Below this, neither the limit nor the control needs a look.
    next_check: u64,
}

impl<'a> Budget<'a> {
    pub(crate) fn new(ticks: u64, control: &'a Control) -> Budget<'a> {
        Budget {
            control,
            limit: ticks,
            spent: 0,
            next_check: 0,
        }
    }

    pub(crate) fn spent(&self) -> u64 {
        self.spent
    }

    pub(super) fn control(&self) -> &Control {
        self.control
    }

    pub(super) fn left(&self) -> u64 {
        self.limit.saturating_sub(self.spent)
    }

    #[inline]
    pub(super) fn spend(&mut self, ticks: usize) -> Result<(), Exhausted> {
        self.spent += ticks as u64;
        if self.spent < self.next_check {
            Ok(())
        } else {
            self.check()
        }
    }

    #[cold]
    fn check(&mut self) -> Result<(), Exhausted> {
        if self.spent >= self.limit || self.control.should_stop() {
            return Err(Exhausted);
        }
        self.next_check = self.limit.min(self.spent + POLL_INTERVAL);
        Ok(())
    }

    /// Counts work that is already done.
    pub(super) fn charge(&mut self, ticks: u64) {
        self.spent += ticks;
    }

    /// Raises the limit, for work that has turned out to be promising.
    pub(super) fn multiply(&mut self, factor: u64) {
        self.limit = self.limit.saturating_mul(factor);
    }

    /// Raises the limit by `ticks`, as a reward for progress.
    pub(super) fn grant(&mut self, ticks: u64) {
        self.limit = self.limit.saturating_add(ticks);
    }

    /// Runs one stage of a technique on at most `ticks` of what is left.
    pub(super) fn stage<T>(&mut self, ticks: u64, work: impl FnOnce(&mut Budget) -> T) -> T {
        let mut part = Budget::new(ticks.min(self.left()), self.control);
        let result = work(&mut part);
        self.spent += part.spent;
        result
    }
}
