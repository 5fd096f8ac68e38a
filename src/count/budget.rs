//! Optional work is given up after a number of ticks, so that runs do not depend on the machine.

use crate::control::Meter;

/// The moment at which an optional piece of work is given up.
#[derive(Clone, Copy, Debug)]
pub(super) struct Budget {
    end: u64,
}

impl Budget {
    /// A budget of `ticks`, from now.
    pub(super) fn new(meter: &Meter, ticks: usize) -> Budget {
        Budget {
            end: meter.work.ticks + ticks as u64,
        }
    }

    pub(super) fn lasts(self, meter: &Meter) -> bool {
        meter.work.ticks < self.end
    }

    /// Allows `ticks` more, though not beyond `cap`: for work that goes on while it pays.
    pub(super) fn reward(&mut self, ticks: u64, cap: Budget) {
        self.end = cap.end.min(self.end + ticks);
    }
}
