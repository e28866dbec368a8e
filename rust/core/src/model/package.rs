//! A carton, compiled once into all that pricing and the estimate read: room, weight cap, price and freight.

use super::Model;
use super::product::Room;
use super::tariff::FreightCurve;
use super::tiers::Tier;
use super::units::{Sides, Weight, cubic_metres, metres};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Carton {
    /// Inner length, width and height.
    pub sides: Sides,
    /// Replaces the board cost.
    pub price: Option<f64>,
    /// Replaces the general limit.
    pub max_weight: Option<Weight>,
}

impl Carton {
    pub fn plain(sides: Sides) -> Self {
        Self { sides, price: None, max_weight: None }
    }
}

/// A price that may follow the tiers.
#[derive(Clone, Copy, Debug)]
pub struct Rate {
    /// The board that is paid for by tier: none if the carton has its own price.
    pub tiered_m2: f64,
    pub flat: f64,
}

impl Rate {
    pub fn at(&self, tier: &Tier) -> f64 {
        self.tiered_m2 * tier.per_m2 + self.flat
    }

    pub fn is_tiered(&self) -> bool {
        self.tiered_m2 > 0.0
    }

    /// The parcels that it takes to pay this tier's price; none where tiers change nothing.
    pub fn threshold(&self, tier: &Tier) -> Option<f64> {
        self.is_tiered().then_some(tier.from)
    }
}

#[derive(Clone, Debug)]
pub struct Package<'m> {
    /// Inner sides, as ordered.
    pub sides: Sides,
    /// What it can take. It is empty if the carrier refuses even the empty package.
    pub room: Room,
    /// What one more parcel costs, freight aside.
    ///
    /// Fill is linear in volume, so a parcel is charged as if it were empty and the goods are credited once.
    pub rate: Rate,
    pub freight: FreightCurve<'m>,
    pub board_m2: f64,
    /// The parts of `rate` that the bill lists by name.
    pub board: Rate,
    pub tape: f64,
    pub handling: f64,
}

impl Package<'_> {
    /// The price of one parcel with these goods, on the scale of `rate`.
    pub fn parcel_price(&self, tier: &Tier, goods: Weight) -> f64 {
        self.rate.at(tier) + self.freight.charge(goods)
    }
}

impl Model {
    #[inline]
    pub fn package(&self, carton: &Carton) -> Package<'_> {
        let costs = &self.costs;
        let [length, width, height] = carton.sides;
        let board_m2 = metres(2 * (length + width) + costs.glue_flap) * metres(width + height);
        let board = match carton.price {
            Some(price) => Rate { tiered_m2: 0.0, flat: price },
            None => Rate { tiered_m2: board_m2, flat: 0.0 },
        };
        let tape = 2.0 * metres(length + costs.tape_overlap) * costs.tape_per_m;
        let besides_board = tape + costs.fill(cubic_metres(carton.sides)) + costs.per_parcel;
        let freight = FreightCurve::new(costs.freight.as_ref(), carton.sides, board_m2);
        let own_room = self.own_room(carton);
        let room = match freight.max_goods() {
            Some(carried) => Room { max_weight: own_room.max_weight.min(carried), ..own_room },
            None => Room::new([0; 3], 0),
        };
        let rate = Rate { flat: board.flat + besides_board, ..board };
        Package {
            sides: carton.sides,
            room,
            rate,
            freight,
            board_m2,
            board,
            tape,
            handling: costs.per_parcel,
        }
    }

    pub fn packages(&self, cartons: &[Carton]) -> Vec<Package<'_>> {
        cartons.iter().map(|carton| self.package(carton)).collect()
    }

    /// What the carton can take, whether or not a carrier would.
    pub fn own_room(&self, carton: &Carton) -> Room {
        let sides = carton.sides.map(|side| self.rules.walls.inside(side));
        Room::new(sides, carton.max_weight.unwrap_or(self.rules.max_weight))
    }

    /// The lowest price of an empty parcel, by which cartons can be compared.
    pub fn lowest_price(&self, carton: &Carton) -> f64 {
        self.package(carton).parcel_price(self.costs.tiers.cheapest(), 0)
    }
}
