//! Many short lists that lie end to end, in two allocations.

use std::ops::Range;

#[derive(Clone, Debug)]
pub struct Slices<T> {
    pub items: Vec<T>,
    starts: Vec<u32>,
}

impl<T> Default for Slices<T> {
    fn default() -> Self {
        Self { items: Vec::new(), starts: vec![0] }
    }
}

impl Slices<u32> {
    /// For each of `count` labels, the places in `labels` that have it, in rising order.
    pub fn grouping(labels: &[u32], count: usize) -> Self {
        let mut starts = vec![0; count + 1];
        labels.iter().for_each(|&label| starts[label as usize + 1] += 1);
        (1..=count).for_each(|label| starts[label] += starts[label - 1]);
        let (mut items, mut next) = (vec![0; labels.len()], starts.clone());
        for (place, &label) in (0..).zip(labels) {
            items[next[label as usize] as usize] = place;
            next[label as usize] += 1;
        }
        Self { items, starts }
    }
}

impl<T> Slices<T> {
    /// Ends a slice after the items pushed since the last one.
    pub fn close(&mut self) {
        self.starts.push(self.items.len() as u32);
    }

    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn range(&self, slice: usize) -> Range<usize> {
        self.starts[slice] as usize..self.starts[slice + 1] as usize
    }

    pub fn get(&self, slice: usize) -> &[T] {
        &self.items[self.range(slice)]
    }
}
