//! How much work a technique may do: a share of the ticks that search has used.

#[derive(Clone)]
pub(super) struct Effort {
    share: f64,
    /// Search ticks at the last turn.
    last: u64,
    /// Turns to sit out, and how many it will be after the next one in vain.
    pause: u32,
    penalty: u32,
}

impl Effort {
    pub(super) fn new(share: f64) -> Effort {
        Effort {
            share,
            last: 0,
            pause: 0,
            penalty: 0,
        }
    }

    /// The ticks earned since the last turn, unless they do not cover the cost of setting up, in
    /// which case they are saved for later.
    pub(super) fn take(&mut self, search_ticks: u64, set_up: u64) -> Option<u64> {
        if self.pause > 0 {
            self.pause -= 1;
            self.last = search_ticks;
            return None;
        }
        let earned = ((search_ticks - self.last) as f64 * self.share) as u64;
        (earned >= set_up).then(|| {
            self.last = search_ticks;
            earned
        })
    }

    /// Takes so many ticks of search as paid for already.
    pub(super) fn forgo(&mut self, search_ticks: u64) {
        self.last += search_ticks;
    }

    /// Makes a technique that gains nothing sit out more and more turns.
    pub(super) fn judge(&mut self, has_gained: bool) {
        self.penalty = if has_gained {
            self.penalty / 2
        } else {
            self.penalty + 1
        };
        self.pause = self.penalty;
    }
}

/// A tick limit of which a technique has a part for sure, and earns the rest by what it finds.
pub(super) struct Stake {
    earned: u64,
    most: u64,
}

impl Stake {
    /// From the tick `now` until `most` at best, with one in `parts` of that certain.
    pub(super) fn new(now: u64, most: u64, parts: u64) -> Stake {
        Stake {
            earned: now + most.saturating_sub(now) / parts,
            most,
        }
    }

    pub(super) fn earn(&mut self, ticks: u64) {
        self.earned += ticks;
    }

    /// The tick until which new work may start.
    pub(super) fn limit(&self) -> u64 {
        self.earned.min(self.most)
    }

    /// The tick at which work under way is broken off.
    pub(super) fn most(&self) -> u64 {
        self.most
    }
}
