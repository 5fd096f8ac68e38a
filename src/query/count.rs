//! How many models there are.

use super::{Error, Problem};
use crate::count::{Count, Counter, Weights};
use crate::encode::Encoding;

impl Problem {
    /// The exact number of models over the projected variables.
    ///
    /// # Errors
    /// [`Error::Stopped`], or a limit of the encoding.
    pub fn count(&self) -> Result<Count, Error> {
        self.count_with(None, Counter::DEFAULT_CACHE_LIMIT)
    }

    /// [`Problem::count`] with weights for the problem's literals, and with a cache of at most
    /// `cache_limit` bytes.
    ///
    /// # Errors
    /// [`Error::Stopped`], or a limit of the encoding.
    pub fn count_with(
        &self,
        weights: Option<&Weights>,
        cache_limit: usize,
    ) -> Result<Count, Error> {
        // Under this encoding the helper variables follow from the others, and so add no models.
        let cnf = self.to_cnf_by(Encoding::Full)?;
        let mut counter = Counter::new(&cnf)
            .cache_limit(cache_limit)
            .seed(self.options.cdcl.seed);
        if let Some(projection) = &self.projection {
            counter = counter.project(projection.iter().copied());
        }
        if let Some(weights) = weights {
            counter = counter.weights(weights);
        }
        counter.count(&self.control).ok_or(Error::Stopped)
    }
}
