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
        self.sum(None)
    }

    /// The sum, over the models that [`Problem::count`] counts, of the product of the weights of
    /// their literals. Weights outside the projection are ignored.
    ///
    /// # Errors
    /// [`Error::ForeignVariable`], [`Error::Stopped`], or a limit of the encoding.
    pub fn count_weighted(&self, weights: &Weights) -> Result<Count, Error> {
        // The encoding may give such a variable's number to a helper.
        self.refuse_foreign(weights.vars())?;
        self.sum(Some(weights))
    }

    /// Bounds the memory in which later counts keep those of components; see
    /// [`Counter::with_cache_limit`].
    pub fn set_cache_limit(&mut self, bytes: usize) {
        self.cache_limit = bytes;
    }

    fn sum(&self, weights: Option<&Weights>) -> Result<Count, Error> {
        // Under this encoding the helper variables follow from the others, and so add no models.
        let cnf = self.to_cnf_by(Encoding::Full)?;
        let mut counter = Counter::new(&cnf)
            .with_cache_limit(self.cache_limit)
            .with_seed(self.options.cdcl.seed)
            .with_control(self.control.clone());
        if let Some(projection) = &self.projection {
            counter = counter.with_projection(projection.iter().copied());
        }
        if let Some(weights) = weights {
            counter = counter.with_weights(weights);
        }
        counter.count().ok_or(Error::Stopped)
    }
}
