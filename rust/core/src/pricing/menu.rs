//! The ways in which each order could ship, reduced to what the tiers need: parcel counts and a fixed cost.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Use {
    pub carton: usize,
    pub parcels: f64,
}

#[derive(Clone, Debug)]
struct Entry {
    /// What does not depend on any tier: freight, or the custom carton.
    extra: f64,
    uses: Range<u32>,
}

/// A row is a set of equal orders. It takes exactly one of its entries.
#[derive(Clone, Debug, Default)]
pub struct Menu {
    orders: Vec<f64>,
    row_ends: Vec<u32>,
    entries: Vec<Entry>,
    uses: Vec<Use>,
}

impl Menu {
    pub fn push_entry(&mut self, extra: f64, uses: impl IntoIterator<Item = Use>) {
        let start = self.uses.len() as u32;
        self.uses.extend(uses);
        self.entries.push(Entry { extra, uses: start..self.uses.len() as u32 });
    }

    /// Closes a row over the entries pushed since the last one.
    pub fn end_row(&mut self, orders: f64) {
        self.orders.push(orders);
        self.row_ends.push(self.entries.len() as u32);
    }

    pub fn append(&mut self, other: Self) {
        let (entries, uses) = (self.entries.len() as u32, self.uses.len() as u32);
        self.orders.extend(other.orders);
        self.row_ends.extend(other.row_ends.iter().map(|end| end + entries));
        let moved = |entry: &Entry| Entry {
            extra: entry.extra,
            uses: entry.uses.start + uses..entry.uses.end + uses,
        };
        self.entries.extend(other.entries.iter().map(moved));
        self.uses.extend(other.uses);
    }

    pub fn rows(&self) -> Range<usize> {
        0..self.orders.len()
    }

    pub fn orders(&self, row: usize) -> f64 {
        self.orders[row]
    }

    pub fn entries(&self, row: usize) -> Range<usize> {
        row.checked_sub(1).map_or(0, |before| self.row_ends[before] as usize)..self.row_ends[row] as usize
    }

    pub fn extra(&self, entry: usize) -> f64 {
        self.entries[entry].extra
    }

    pub fn uses(&self, entry: usize) -> &[Use] {
        let uses = &self.entries[entry].uses;
        &self.uses[uses.start as usize..uses.end as usize]
    }

    pub fn parcels(&self, entry: usize, carton: usize) -> f64 {
        self.uses(entry).iter().map(|used| if used.carton == carton { used.parcels } else { 0.0 }).sum()
    }

    pub fn price(&self, entry: usize, prices: &[f64]) -> f64 {
        self.uses(entry).iter().fold(self.extra(entry), |sum, used| sum + used.parcels * prices[used.carton])
    }
}

/// One entry for each row, with the totals that follow.
#[derive(Clone, Debug)]
pub struct Assignment {
    pub picks: Vec<usize>,
    pub parcels: Vec<f64>,
    pub extra: f64,
}

impl Assignment {
    pub fn new(menu: &Menu, cartons: usize, picks: Vec<usize>) -> Self {
        let mut assignment = Self { picks, parcels: vec![0.0; cartons], extra: 0.0 };
        for row in menu.rows() {
            assignment.add(menu, assignment.picks[row], menu.orders(row));
        }
        assignment
    }

    /// Each row's cheapest entry; the first on a tie.
    pub fn cheapest_at(menu: &Menu, prices: &[f64]) -> Self {
        let cheapest = |row| {
            let priced = menu.entries(row).map(|entry| (entry, menu.price(entry, prices)));
            priced
                .reduce(|best, next| if next.1 < best.1 { next } else { best })
                .expect("a row has an entry")
                .0
        };
        Self::new(menu, prices.len(), menu.rows().map(cheapest).collect())
    }

    pub fn switch(&mut self, menu: &Menu, row: usize, entry: usize) {
        self.add(menu, self.picks[row], -menu.orders(row));
        self.add(menu, entry, menu.orders(row));
        self.picks[row] = entry;
    }

    fn add(&mut self, menu: &Menu, entry: usize, orders: f64) {
        self.extra += orders * menu.extra(entry);
        for used in menu.uses(entry) {
            self.parcels[used.carton] += orders * used.parcels;
        }
    }
}
