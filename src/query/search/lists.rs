//! Many short lists in one allocation.

/// A fixed list of values for each of a range of keys.
pub(super) struct Lists<T> {
    /// Where each key's list starts in `values`, and then where the last one ends.
    starts: Vec<usize>,
    values: Vec<T>,
}

impl<T: Copy> Lists<T> {
    /// Groups `pairs` by their keys, which are below `key_count`, keeping their order.
    pub(super) fn new(key_count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0; key_count + 2];
        pairs.clone().for_each(|(key, _)| starts[key + 2] += 1);
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let filler = pairs.clone().next();
        let mut values = filler.map_or_else(Vec::new, |(_, any)| vec![any; starts[key_count + 1]]);
        pairs.for_each(|(key, value)| {
            values[starts[key + 1]] = value;
            starts[key + 1] += 1;
        });
        starts.pop();
        Lists { starts, values }
    }

    #[inline]
    pub(super) fn get(&self, key: usize) -> &[T] {
        &self.values[self.starts[key]..self.starts[key + 1]]
    }
}
