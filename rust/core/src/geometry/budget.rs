//! A limit on search. It counts work and not time, so that every machine gives the same answer.

use std::cell::Cell;

use crate::geometry::loading::max_load;
use crate::model::Loading;
use crate::model::product::{Product, Room};

/// Work is counted in comparisons of two boxes, or what takes about as long.
pub struct Budget {
    limit: usize,
    spent: Cell<usize>,
}

impl Budget {
    pub fn new(work: usize) -> Self {
        Self { limit: work, spent: Cell::new(0) }
    }

    pub fn left(&self) -> usize {
        self.limit.saturating_sub(self.spent())
    }

    /// It can be more than the limit, since a step that has begun is finished.
    pub fn spent(&self) -> usize {
        self.spent.get()
    }

    /// Allows so much work from here on, whatever was left.
    pub fn renew(&mut self, work: usize) {
        self.limit = self.spent().saturating_add(work);
    }

    pub fn is_spent(&self) -> bool {
        self.left() == 0
    }

    pub fn spend(&self, work: usize) {
        self.spent.set(self.spent().saturating_add(work));
    }

    /// The max load up to `wanted`. Once the budget is spent, it is that of a single block.
    pub fn max_load(&self, product: &Product, room: &Room, loading: Loading, wanted: u64) -> u64 {
        let in_block = max_load(product, room, Loading::Block, wanted);
        if loading == Loading::Block || in_block == wanted || self.is_spent() {
            return in_block;
        }
        // More units allow more pinwheels, up to a fixed number of rows.
        self.spend(300 + 10 * in_block.min(5_000) as usize);
        max_load(product, room, loading, wanted)
    }
}
