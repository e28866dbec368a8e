//! The sizes that a designed carton may have.

use crate::model::product::{Product, Room};
use crate::model::units::{Length, Sides, turns};
use crate::model::{Carton, Model};

#[derive(Clone, Copy, Debug)]
pub struct Sizes<'m> {
    model: &'m Model,
    /// The limits, moved inward onto the grid of `step`.
    pub min: Sides,
    pub max: Sides,
}

impl<'m> Sizes<'m> {
    pub fn new(model: &'m Model) -> Self {
        let step = model.rules.step;
        let min = model.rules.min_size.map(|side| round_up(side, step));
        Self { model, min, max: model.rules.max_size.map(|side| side - side % step) }
    }

    /// The room at the size limits, whether or not the carrier would take it.
    pub fn largest_room(&self) -> Room {
        self.model.own_room(&Carton::plain(self.max))
    }

    pub fn round_up(&self, side: Length) -> Length {
        round_up(side, self.model.rules.step)
    }

    /// The narrowest base that a carton of this height may have.
    fn narrowest_base(&self, height: Length) -> Length {
        let ratio = self.model.rules.max_height_to_width;
        ratio.map_or(0, |ratio| self.round_up((height as f64 / ratio - 0.01).min(1e15).ceil() as Length))
    }

    /// The smallest allowed size with each side at least as given, if there is one. Sides are on the grid.
    fn grown(&self, [length, width, height]: Sides) -> Option<Sides> {
        let height = height.max(self.min[2]);
        let narrowest = self.narrowest_base(height);
        let width = width.max(self.min[1]).max(narrowest);
        let sides = [length.max(self.min[0]).max(narrowest), width, height];
        (0..3).all(|axis| sides[axis] <= self.max[axis]).then_some(sides)
    }

    pub fn allows(&self, sides: Sides) -> bool {
        self.grown(sides.map(|side| self.round_up(side))) == Some(sides)
    }

    /// The allowed size nearest to these sides, as they are turned.
    pub fn nearest(&self, sides: Sides) -> Option<Sides> {
        let [length, width, height] =
            [0, 1, 2].map(|axis| self.round_up(sides[axis]).min(self.max[axis]).max(self.min[axis]));
        let tallest = self.model.rules.max_height_to_width.map_or(height, |ratio| {
            let tallest = (self.max[0].min(self.max[1]) as f64 * ratio).min(1e15) as Length;
            tallest - tallest % self.model.rules.step
        });
        self.grown([length, width, height.min(tallest)])
    }

    /// The cheapest allowed carton that is at least this large, turned any way unless `upright`.
    /// Its length is at least its width wherever the limits allow.
    pub fn covering(&self, sides: Sides, upright: bool) -> Option<Carton> {
        let on_grid = sides.map(|side| self.round_up(side));
        let mut best = None;
        for turn in &turns(on_grid)[..if upright { 2 } else { 6 }] {
            let Some(sides) = self.grown(*turn) else { continue };
            if sides[0] < sides[1] && best.is_some_and(|((sideways, _), _): ((bool, f64), _)| !sideways) {
                continue;
            }
            let carton = Carton::plain(sides);
            let key = (sides[0] < sides[1], self.model.lowest_price(&carton));
            if key.1.is_finite() && best.is_none_or(|(lowest, _)| key < lowest) {
                best = Some((key, carton));
            }
        }
        best.map(|(_, carton)| carton)
    }

    /// The cheapest allowed carton that holds one unit.
    pub fn holding(&self, product: &Product) -> Option<Carton> {
        let padded = product.sides.map(|side| self.model.rules.walls.around(side));
        self.covering(padded, product.upright)
            .filter(|carton| self.model.package(carton).room.holds_one(product))
    }
}

fn round_up(side: Length, step: Length) -> Length {
    ((side.max(1) as u64).div_ceil(step as u64) * step as u64) as Length
}
