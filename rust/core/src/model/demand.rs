//! An order history as distinct orders with a count each.

use crate::model::product::{Product, SizedLine};
use crate::model::units::{Length, Sides, Weight, cubic_metres};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Line {
    pub product: u32,
    pub units: u32,
}

/// A distinct order is a *kind*; one whose several lines are packed together is a *basket*.
#[derive(Clone, Debug)]
pub struct Demand {
    /// At the size that must fit: the listed one, plus the tolerance on each side.
    pub products: Vec<Product>,
    tolerance: Length,
    lines: Vec<Line>,
    starts: Vec<usize>,
    counts: Vec<f64>,
}

impl Demand {
    pub fn new(products: Vec<Product>) -> Self {
        Self::with_tolerance(products, 0)
    }

    /// For products at their listed size, each side of which may be `tolerance` longer.
    pub fn with_tolerance(mut products: Vec<Product>, tolerance: Length) -> Self {
        products.iter_mut().for_each(|product| product.sides = product.sides.map(|side| side + tolerance));
        Self { products, tolerance, lines: Vec::new(), starts: vec![0], counts: Vec::new() }
    }

    pub fn without_orders(&self) -> Self {
        Self { products: self.products.clone(), tolerance: self.tolerance, ..Self::new(Vec::new()) }
    }

    /// Adds a kind that was ordered `count` times. Each product has one line at most.
    pub fn push(&mut self, lines: impl IntoIterator<Item = Line>, count: f64) {
        self.lines.extend(lines);
        self.starts.push(self.lines.len());
        self.counts.push(count);
    }

    /// The kinds that were ordered at all.
    pub fn kinds(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.counts.len()).filter(|&kind| self.counts[kind] > 0.0)
    }

    pub fn kind_count(&self) -> usize {
        self.counts.len()
    }

    pub fn orders(&self) -> f64 {
        self.counts.iter().sum()
    }

    pub fn set_count(&mut self, kind: usize, count: f64) {
        self.counts[kind] = count;
    }

    pub fn count(&self, kind: usize) -> f64 {
        self.counts[kind]
    }

    pub fn lines(&self, kind: usize) -> &[Line] {
        &self.lines[self.starts[kind]..self.starts[kind + 1]]
    }

    pub fn product(&self, line: Line) -> &Product {
        &self.products[line.product as usize]
    }

    pub fn items(&self, kind: usize) -> Vec<SizedLine> {
        self.sized(self.lines(kind)).collect()
    }

    pub fn sized(&self, lines: &[Line]) -> impl Iterator<Item = SizedLine> {
        lines.iter().map(|&line| SizedLine { product: *self.product(line), units: line.units.into() })
    }

    pub fn listed_sides(&self, product: &Product) -> Sides {
        product.sides.map(|side| side - self.tolerance)
    }

    /// Volumes are those of the listed size.
    pub fn unit_m3(&self, product: &Product) -> f64 {
        cubic_metres(self.listed_sides(product))
    }

    pub fn goods_m3(&self, lines: &[Line]) -> f64 {
        lines.iter().map(|&line| self.unit_m3(self.product(line)) * f64::from(line.units)).sum()
    }

    pub fn weight(&self, lines: &[Line]) -> Weight {
        let of_line = |&line: &Line| self.product(line).weight.saturating_mul(line.units.into());
        lines.iter().map(of_line).fold(0, Weight::saturating_add)
    }

    /// For each product, the most units that one order has of it.
    pub fn largest_quantities(&self) -> Vec<u32> {
        let mut largest = vec![0; self.products.len()];
        for line in self.kinds().flat_map(|kind| self.lines(kind)) {
            let units = &mut largest[line.product as usize];
            *units = line.units.max(*units);
        }
        largest
    }
}
