//! Products, the room that they go into, and their places in it.

use super::caps::{Cap, FillLimit};
use super::grids::grid;
use super::groups::Group;
use super::units::{Sides, Weight, allowed_turns, longest_first};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Product {
    pub sides: Sides,
    /// Zero when unknown.
    pub weight: Weight,
    pub upright: bool,
    /// Nothing may rest on it.
    pub fragile: bool,
    /// It may travel in a bag.
    pub mailable: bool,
    /// Each unit ships alone, as it is.
    pub own_box: bool,
    pub group: Group,
}

impl Product {
    /// Sorts the sides that may be swapped, so that their written order never matters.
    pub fn new(sides: Sides, weight: Weight, upright: bool) -> Self {
        let [a, b, height] = sides;
        let sides = if upright { [a.max(b), a.min(b), height] } else { longest_first(sides) };
        Self {
            sides,
            weight,
            upright,
            fragile: false,
            mailable: false,
            own_box: false,
            group: Group::default(),
        }
    }

    /// The product with all left out that no layout depends on.
    pub fn shape(&self) -> Self {
        Self { weight: 0, group: Group::default(), ..*self }
    }

    /// A box that holds either of the two.
    pub fn enclosing(&self, other: &Self) -> Self {
        let sides = [0, 1, 2].map(|axis| self.sides[axis].max(other.sides[axis]));
        Self {
            sides,
            weight: self.weight.max(other.weight),
            upright: self.upright || other.upright,
            fragile: self.fragile || other.fragile,
            mailable: self.mailable && other.mailable,
            own_box: false,
            group: self.group,
        }
    }

    pub fn orientations(&self) -> impl Iterator<Item = Sides> + use<> {
        allowed_turns(self.sides, self.upright)
    }

    /// The most layers in a block of its units.
    #[inline]
    pub fn most_layers(&self) -> u64 {
        if self.fragile { 1 } else { u64::MAX }
    }

    /// The most layers with this one of its sides vertical: none if it may not lie that way.
    #[inline]
    pub fn most_layers_on(&self, side: usize) -> u64 {
        if self.upright && side != 2 { 0 } else { self.most_layers() }
    }

    /// Whether it can matter to this product which side of a carton is the height.
    pub fn minds_height(&self) -> bool {
        (0..3).any(|side| self.most_layers_on(side) < u64::MAX)
    }

    /// The columns, rows and layers that a space allows, for units in one of the orientations.
    #[inline]
    pub fn counts_in(&self, space: Sides, unit: Sides) -> [u64; 3] {
        let [columns, rows, layers] = grid(space, unit);
        [columns, rows, layers.min(self.most_layers())]
    }

    /// Whether a grid with these counts along the product's own sides has a way up.
    pub fn allows_grid(&self, counts: [u64; 3]) -> bool {
        (0..3).any(|side| counts[side] <= self.most_layers_on(side))
    }
}

/// Some units of one product.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SizedLine {
    pub product: Product,
    pub units: u64,
}

/// What a carton offers its goods: the space inside the padding, and the weight it may carry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Room {
    pub sides: Sides,
    pub max_weight: Weight,
    /// The least share of a unit's base that must be carried, out of [`WHOLE_BASE`]. At 0 any contact will do.
    pub min_support: u32,
    /// Whether it takes only products that may travel in a bag.
    pub is_bag: bool,
    pub fill: FillLimit,
}

pub const WHOLE_BASE: u32 = 1_000_000;

impl Room {
    /// The room of a carton in which any contact counts as support.
    pub fn new(sides: Sides, max_weight: Weight) -> Self {
        Self { sides, max_weight, min_support: 0, is_bag: false, fill: FillLimit::NONE }
    }

    /// Whether one unit fits by its size alone.
    pub fn surrounds(&self, product: &Product) -> bool {
        let inside = Product::new(self.sides, 0, product.upright).sides;
        (0..3).all(|axis| product.sides[axis] <= inside[axis])
    }

    /// Whether it takes all that the other does, as it is turned.
    pub fn contains(&self, other: &Self) -> bool {
        other.max_weight <= self.max_weight
            && other.fill.most <= self.fill.most
            && (0..3).all(|axis| other.sides[axis] <= self.sides[axis])
    }

    /// Whether one unit may go in, whatever its size.
    #[inline]
    pub fn admits(&self, product: &Product) -> bool {
        product.weight <= self.max_weight && (product.mailable || !self.is_bag)
    }

    pub fn holds_one(&self, product: &Product) -> bool {
        self.surrounds(product) && self.admits(product)
    }

    /// The most units that may go in with no other product, whatever their size.
    #[inline]
    pub fn most_units(&self, product: &Product) -> u64 {
        let most = Cap(self.max_weight).admits(product.weight, product.group.most_units());
        if self.admits(product) { most } else { 0 }
    }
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
