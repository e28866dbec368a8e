//! Products, the room that they go into, and their places in it.

use crate::units::{Sides, Weight, longest_first, turns};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Product {
    pub sides: Sides,
    /// Zero when unknown.
    pub weight: Weight,
    pub upright: bool,
}

impl Product {
    /// Sorts the sides that may be swapped, so that their written order never matters.
    pub fn new(sides: Sides, weight: Weight, upright: bool) -> Self {
        let [a, b, height] = sides;
        let sides = if upright { [a.max(b), a.min(b), height] } else { longest_first(sides) };
        Self { sides, weight, upright }
    }

    /// A box that holds either of the two.
    pub fn enclosing(&self, other: &Self) -> Self {
        let sides = [0, 1, 2].map(|axis| self.sides[axis].max(other.sides[axis]));
        Self { sides, weight: self.weight.max(other.weight), upright: self.upright || other.upright }
    }

    pub fn orientations(&self) -> impl Iterator<Item = Sides> + use<> {
        turns(self.sides).into_iter().take(if self.upright { 2 } else { 6 })
    }
}

/// Some units of one product.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Item {
    pub product: Product,
    pub units: u64,
}

/// What a carton offers its goods: the space inside the padding, and the weight it may carry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Room {
    pub sides: Sides,
    pub max_weight: Weight,
}

/// A full grid of equal units that face one way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Block {
    /// Which of the order's items this is.
    pub item: usize,
    /// The lowest corner, measured from the room's.
    pub origin: Sides,
    /// One unit's sides as placed.
    pub unit: Sides,
    pub counts: [u64; 3],
}

impl Block {
    pub fn units(&self) -> u64 {
        self.counts.iter().product()
    }
}
