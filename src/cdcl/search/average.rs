//! Exponential moving averages.

/// An average over about the last `window` values. It is the plain mean until there are that many,
/// so that the start has no bias towards zero.
#[derive(Clone, Copy)]
pub(super) struct Average {
    value: f64,
    count: f64,
    window: f64,
}

impl Average {
    pub(super) fn new(window: f64) -> Average {
        Average {
            value: 0.0,
            count: 0.0,
            window,
        }
    }

    #[inline]
    pub(super) fn add(&mut self, value: f64) {
        self.count = (self.count + 1.0).min(self.window);
        self.value += (value - self.value) / self.count;
    }

    #[inline]
    pub(super) fn get(&self) -> f64 {
        self.value
    }
}
