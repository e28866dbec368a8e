//! Each row's best switch toward more, or fewer, parcels of one carton, in the order of their regret.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::hint::select_unpredictable;

use crate::pricing::assignment::Assignment;
use crate::pricing::menu::Menu;

#[derive(Clone, Copy)]
pub struct Switch {
    pub regret_per_parcel: f64,
    pub parcels: f64,
    pub row: usize,
    pub from: usize,
    pub to: usize,
}

/// Rows that have the same switch, because they have the same list and the same pick.
#[derive(Clone, Copy)]
struct Run<'m> {
    regret_per_parcel: f64,
    from: u32,
    to: u32,
    rows: &'m [u32],
}

pub struct Queue<'m> {
    menu: &'m Menu,
    /// By entry: its parcels, negative where fewer are wanted, and its price.
    entries: Vec<(f64, f64)>,
    /// Few are ever taken, so they are sorted only as they are.
    runs: BinaryHeap<Run<'m>>,
}

impl<'m> Queue<'m> {
    /// For the rows on these lists.
    pub fn new(
        menu: &'m Menu,
        lists: &[usize],
        assignment: &Assignment,
        carton: usize,
        direction: f64,
        prices: &[f64],
    ) -> Self {
        let parcels = menu.entry_parcels(carton as u32).map(|parcels| direction * parcels);
        let queue =
            Self { menu, entries: parcels.zip(menu.entry_prices(prices)).collect(), runs: BinaryHeap::new() };
        let pick = |row: &u32| assignment.pick(*row as usize);
        let mut runs = Vec::with_capacity(lists.len());
        for &list in lists {
            let mut known = (usize::MAX, None);
            for rows in menu.rows_on(list).chunk_by(|a, b| pick(a) == pick(b)) {
                let from = pick(&rows[0]);
                if known.0 != from {
                    known = (from, queue.best(list, from, rows, |_| true));
                }
                runs.extend(known.1.map(|run| Run { rows, ..run }));
            }
        }
        Self { runs: runs.into(), ..queue }
    }

    /// The least regretted switch from a place; the first on a tie.
    #[inline]
    fn best(
        &self,
        list: usize,
        from: usize,
        rows: &'m [u32],
        is_allowed: impl Fn(usize) -> bool,
    ) -> Option<Run<'m>> {
        let (parcels_now, price_now) = self.entries[self.menu.entry(from)];
        let (mut least, mut to) = (f64::INFINITY, 0);
        for (place, &entry) in self.menu.places(list).zip(self.menu.entries_on(list)) {
            let (parcels, price) = self.entries[entry as usize];
            // Which switches move the right way is unpredictable, so this has no branch.
            let regret = (price - price_now) / (parcels - parcels_now);
            let is_better = (parcels > parcels_now) & (regret < least) && is_allowed(place);
            (least, to) = select_unpredictable(is_better, (regret, place), (least, to));
        }
        least.is_finite().then_some(Run { regret_per_parcel: least, from: from as u32, to: to as u32, rows })
    }

    /// Each row's best switch of those that `is_allowed(row, from, to)`. The earlier row is first on a tie.
    pub fn least_regretted(
        mut self,
        is_allowed: impl Fn(usize, usize, usize) -> bool,
    ) -> impl Iterator<Item = Switch> {
        std::iter::from_fn(move || {
            loop {
                let mut top = self.runs.peek_mut()?;
                let Run { regret_per_parcel, from, to, rows } = *top;
                if rows.len() > 1 {
                    top.rows = &rows[1..];
                    drop(top);
                } else {
                    PeekMut::pop(top);
                }
                let (row, from, to) = (rows[0] as usize, from as usize, to as usize);
                if is_allowed(row, from, to) {
                    let parcels = |place: usize| self.entries[self.menu.entry(place)].0;
                    let parcels = (parcels(to) - parcels(from)) * self.menu.orders(row);
                    return Some(Switch { regret_per_parcel, parcels, row, from, to });
                }
                let second =
                    self.best(self.menu.list_of(row), from, &rows[..1], |to| is_allowed(row, from, to));
                self.runs.extend(second);
            }
        })
    }
}

impl Ord for Run<'_> {
    /// Reversed, since a heap gives its greatest first.
    fn cmp(&self, other: &Self) -> Ordering {
        other
            .regret_per_parcel
            .total_cmp(&self.regret_per_parcel)
            .then_with(|| other.rows[0].cmp(&self.rows[0]))
    }
}

impl PartialOrd for Run<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Run<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Run<'_> {}
