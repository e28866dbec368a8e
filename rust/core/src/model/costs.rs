//! The cost function: every part of what a suite costs.

use crate::model::Carton;
use crate::model::tariff::{Freight, Tare};
use crate::model::units::{Length, Weight, cubic_metres, metres};

#[derive(Clone, Copy, Debug)]
pub struct Tier {
    /// The parcel count from which the price holds.
    pub from: f64,
    pub per_m2: f64,
}

#[derive(Clone, Debug)]
pub struct Costs {
    /// By rising count and falling price. The first is from 0.
    pub tiers: Vec<Tier>,
    pub glue_flap: Length,
    pub tape_per_m: f64,
    pub tape_overlap: Length,
    pub fill_per_m3: f64,
    pub fill_factor: f64,
    pub per_parcel: f64,
    pub per_size: f64,
    pub custom_carton: Option<f64>,
    pub freight: Option<Freight>,
}

/// What one more parcel of a carton costs, freight aside.
///
/// Fill is linear in volume, so a parcel is charged as if it were empty and the goods are credited once.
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
}

/// How much one carton is used.
#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    pub parcels: f64,
    /// The count that sets the tier: more than `parcels` when only a share of the orders is billed.
    pub bought: f64,
    pub goods_m3: f64,
    pub freight: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Bill {
    pub board: f64,
    pub tape: f64,
    pub fill: f64,
    pub freight: f64,
    pub handling: f64,
    pub stocking: f64,
    pub custom: f64,
}

impl Bill {
    pub fn total(&self) -> f64 {
        self.board + self.tape + self.fill + self.freight + self.handling + self.stocking + self.custom
    }
}

impl Costs {
    pub fn board_m2(&self, carton: &Carton) -> f64 {
        let [length, width, height] = carton.sides;
        metres(2 * (length + width) + self.glue_flap) * metres(width + height)
    }

    pub fn tier_index(&self, parcels: f64) -> usize {
        self.tiers.iter().rposition(|tier| tier.from <= parcels).unwrap_or(0)
    }

    pub fn tier(&self, parcels: f64) -> &Tier {
        &self.tiers[self.tier_index(parcels)]
    }

    pub fn cheapest_tier(&self) -> &Tier {
        self.tier(f64::INFINITY)
    }

    pub fn board_each(&self, carton: &Carton, bought: f64) -> f64 {
        carton.price.unwrap_or_else(|| self.board_m2(carton) * self.tier(bought).per_m2)
    }

    fn tape_each(&self, carton: &Carton) -> f64 {
        2.0 * metres(carton.sides[0] + self.tape_overlap) * self.tape_per_m
    }

    pub fn fill(&self, empty_m3: f64) -> f64 {
        empty_m3 * self.fill_factor * self.fill_per_m3
    }

    pub fn tare(&self, carton: &Carton) -> Tare {
        let tare = |freight: &Freight| freight.tare(carton.sides, self.board_m2(carton));
        self.freight.as_ref().map(tare).unwrap_or_default()
    }

    pub fn freight_for(&self, tare: Tare, goods: Weight) -> f64 {
        self.freight.as_ref().map_or(0.0, |freight| freight.charge(tare, goods))
    }

    pub fn rate(&self, carton: &Carton) -> Rate {
        let besides_board = self.tape_each(carton) + self.fill(cubic_metres(carton.sides)) + self.per_parcel;
        match carton.price {
            Some(price) => Rate { tiered_m2: 0.0, flat: price + besides_board },
            None => Rate { tiered_m2: self.board_m2(carton), flat: besides_board },
        }
    }

    /// The lowest price of one parcel with these goods, by which cartons can be compared.
    pub fn lowest_price(&self, carton: &Carton, goods: Weight) -> f64 {
        self.rate(carton).at(self.cheapest_tier()) + self.freight_for(self.tare(carton), goods)
    }

    /// What all parcels of one carton cost at its rate, stocking included.
    pub fn spend(&self, rate: Rate, parcels: f64) -> f64 {
        if parcels > 0.0 { parcels * rate.at(self.tier(parcels)) + self.per_size } else { 0.0 }
    }

    /// The flat price of a hand-boxed order, on the scale of [`Rate`]: its goods earn no fill credit.
    pub fn custom_rate(&self, goods_m3: f64) -> Option<f64> {
        self.custom_carton.map(|price| price + self.fill(goods_m3))
    }

    /// These costs with a rough stand-in for the freight, if there is any: a price by parcel and by volume.
    pub fn with_freight_by_volume(&self) -> Option<Self> {
        let freight = self.freight.as_ref()?;
        Some(Self {
            freight: None,
            fill_per_m3: self.fill(1.0) + freight.lowest_total(0.0, 1.0),
            fill_factor: 1.0,
            per_parcel: self.per_parcel + freight.lowest_total(0.0, 0.0),
            ..self.clone()
        })
    }

    pub fn bill(&self, cartons: &[Carton], usages: &[Usage], custom_orders: f64) -> Bill {
        let mut bill = Bill { custom: custom_orders * self.custom_carton.unwrap_or(0.0), ..Bill::default() };
        for (carton, usage) in cartons.iter().zip(usages).filter(|(_, usage)| usage.parcels > 0.0) {
            bill.board += usage.parcels * self.board_each(carton, usage.bought);
            bill.tape += usage.parcels * self.tape_each(carton);
            bill.fill += self.fill((usage.parcels * cubic_metres(carton.sides) - usage.goods_m3).max(0.0));
            bill.freight += usage.freight;
            bill.handling += usage.parcels * self.per_parcel;
            bill.stocking += self.per_size * usage.parcels / usage.bought;
        }
        bill
    }
}
