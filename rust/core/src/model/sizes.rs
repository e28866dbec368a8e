//! The sizes that a designed carton may have.

use crate::model::product::{Product, Room};
use crate::model::scores::Scores;
use crate::model::units::{Length, Sides, Weight, allowed_turns, round_up};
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

    /// The room at the size and weight limits. No designed carton's is larger, or carries more.
    pub fn largest_room(&self) -> Room {
        Room { max_weight: self.model.rules.max_weight, ..self.model.own_room(&Carton::plain(self.max)) }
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
    pub fn grown(&self, [length, width, height]: Sides) -> Option<Sides> {
        let height = height.max(self.min[2]);
        let narrowest = self.narrowest_base(height);
        let width = width.max(self.min[1]).max(narrowest);
        let sides = [length.max(self.min[0]).max(narrowest), width, height];
        (0..3).all(|axis| sides[axis] <= self.max[axis]).then_some(sides)
    }

    pub fn allows(&self, sides: Sides) -> bool {
        self.grown(sides.map(|side| self.round_up(side))) == Some(sides)
    }

    pub fn allows_scores(&self, carton: &Carton) -> bool {
        self.scored(*carton, carton.scores.iter().copied()) == *carton
    }

    /// The carton with as many of these depths as the rules allow, each moved up to an allowed height.
    pub fn scored(&self, carton: Carton, depths: impl IntoIterator<Item = Length>) -> Carton {
        let allowed = depths.into_iter().map(|depth| self.round_up(depth).max(self.min[2]));
        let lower = allowed.filter(|&depth| depth < carton.sides[2]).take(self.model.rules.most_scores);
        Carton { scores: Scores::below(carton.sides[2], lower), ..carton }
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
        self.cheapest_covering(sides, upright, 0)
    }

    /// For each way to turn these sides, the smallest allowed carton around them.
    pub fn coverings(&self, sides: Sides, upright: bool) -> impl Iterator<Item = Carton> {
        let turned = allowed_turns(sides.map(|side| self.round_up(side)), upright);
        turned.filter_map(|turn| self.grown(turn)).map(Carton::plain)
    }

    #[inline]
    fn cheapest_covering(&self, sides: Sides, upright: bool, goods: Weight) -> Option<Carton> {
        let (mut best, tier) = (None, self.model.costs.tiers.cheapest());
        for carton in self.coverings(sides, upright) {
            let is_sideways = carton.sides[0] < carton.sides[1];
            if is_sideways && best.is_some_and(|((sideways, _), _): ((bool, f64), _)| !sideways) {
                continue;
            }
            let package = self.model.package(&carton);
            let key = (is_sideways, package.parcel_price(tier, 0));
            if key.1.is_finite()
                && goods <= package.room.max_weight
                && best.is_none_or(|(lowest, _)| key < lowest)
            {
                best = Some((key, carton));
            }
        }
        best.map(|(_, carton)| carton)
    }

    /// The cheapest allowed carton that holds one unit.
    pub fn holding(&self, product: &Product) -> Option<Carton> {
        let padded = product.sides.map(|side| self.model.rules.walls.around(side));
        self.cheapest_covering(padded, product.upright, product.weight)
            .filter(|carton| self.model.package(carton).room.holds_one(product))
    }
}
