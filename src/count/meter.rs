//! The counter's clock: work is measured in ticks, so that budgets do not depend on the machine.

use crate::control::{Control, Statistics};

/// The ticks between two looks at the control: well under a millisecond.
const POLL_INTERVAL: u64 = 20_000;

/// The time limit or an interrupt came first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stopped;

/// Adds up the work done, reports it, and notices when to stop.
pub(super) struct Meter {
    pub(super) statistics: Statistics,
    reported: Statistics,
    control: Control,
}

impl Meter {
    pub(super) fn new(control: &Control) -> Meter {
        Meter {
            statistics: Statistics::default(),
            reported: Statistics::default(),
            control: control.clone(),
        }
    }

    pub(super) fn control(&self) -> &Control {
        &self.control
    }

    #[inline]
    pub(super) fn spend(&mut self, ticks: usize) -> Result<(), Stopped> {
        self.statistics.ticks += ticks as u64;
        if self.statistics.ticks - self.reported.ticks < POLL_INTERVAL {
            return Ok(());
        }
        self.poll()
    }

    /// Adds work that was counted elsewhere and is not reported yet.
    pub(super) fn absorb(&mut self, work: Statistics) -> Result<(), Stopped> {
        self.statistics += work;
        self.spend(1)
    }

    /// Reports and looks at the control now.
    pub(super) fn poll(&mut self) -> Result<(), Stopped> {
        self.report();
        if self.control.should_stop() {
            Err(Stopped)
        } else {
            Ok(())
        }
    }

    pub(super) fn report(&mut self) {
        self.control.report(self.statistics.since(&self.reported));
        self.reported = self.statistics;
    }

    /// A budget of `ticks`, from now.
    pub(super) fn budget(&self, ticks: usize) -> Budget {
        Budget {
            end: self.statistics.ticks + ticks as u64,
        }
    }

    pub(super) fn is_within(&self, budget: Budget) -> bool {
        self.statistics.ticks < budget.end
    }
}

/// The moment at which an optional piece of work is given up.
#[derive(Clone, Copy, Debug)]
pub(super) struct Budget {
    end: u64,
}

impl Budget {
    /// Allows `ticks` more, though not beyond `cap`: for work that goes on while it pays.
    pub(super) fn reward(&mut self, ticks: u64, cap: Budget) {
        self.end = cap.end.min(self.end + ticks);
    }
}
