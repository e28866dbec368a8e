//! What some parcels cost in all. Every total that is ranked or shown is added up here.

use super::Model;
use super::costs::Costs;
use super::package::{Package, Packaging};
use super::units::cubic_metres;

/// Equal parcels, as the bill sees them.
#[derive(Clone, Copy, Debug)]
pub struct Billed {
    pub packaging: Packaging,
    pub parcels: f64,
    /// Of one parcel.
    pub goods_m3: f64,
    pub freight: f64,
}

/// How much one package is used.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Usage {
    pub parcels: f64,
    pub goods_m3: f64,
    pub freight: f64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bill {
    /// For each carton.
    pub usages: Vec<Usage>,
    pub mailer_usages: Vec<Usage>,
    pub own_boxes: Usage,
    pub hand_boxed: Usage,
    pub board: f64,
    pub tape: f64,
    pub fill: f64,
    pub freight: f64,
    pub handling: f64,
    pub stocking: f64,
    pub custom: f64,
    pub mailers: f64,
}

impl Bill {
    /// `bought` gives each carton's count for its tier, where only a share of the parcels is billed here.
    pub fn new(
        model: &Model,
        cartons: &[Package],
        parcels: impl IntoIterator<Item = Billed>,
        bought: Option<&[f64]>,
    ) -> Self {
        let unused = |count: usize| vec![Usage::default(); count];
        let mut bill = Self {
            usages: unused(cartons.len()),
            mailer_usages: unused(model.mailers.len()),
            ..Self::default()
        };
        for Billed { packaging, parcels, goods_m3, freight } in parcels {
            let usage = bill.usage_mut(packaging);
            usage.parcels += parcels;
            usage.goods_m3 += parcels * goods_m3;
            usage.freight += parcels * freight;
        }
        for (index, carton) in cartons.iter().enumerate() {
            let usage = bill.usages[index];
            if usage.parcels > 0.0 {
                bill.add_carton(
                    &model.costs,
                    carton,
                    usage,
                    bought.map_or(usage.parcels, |bought| bought[index]),
                );
            }
        }
        for (index, mailer) in model.mailers.iter().enumerate() {
            bill.mailers += bill.mailer_usages[index].parcels * mailer.price;
            bill.add_sending(&model.costs, bill.mailer_usages[index]);
        }
        bill.add_sending(&model.costs, bill.own_boxes);
        bill.custom = bill.hand_boxed.parcels * model.costs.custom_carton.unwrap_or(0.0);
        bill.freight += bill.hand_boxed.freight;
        bill
    }

    fn usage_mut(&mut self, packaging: Packaging) -> &mut Usage {
        match packaging {
            Packaging::Carton(index) => &mut self.usages[index],
            Packaging::Mailer(index) => &mut self.mailer_usages[index],
            Packaging::OwnBox => &mut self.own_boxes,
            Packaging::Custom => &mut self.hand_boxed,
        }
    }

    fn add_carton(&mut self, costs: &Costs, carton: &Package, usage: Usage, bought: f64) {
        self.board += usage.parcels * carton.board.at(costs.tiers.reached_by(bought));
        self.tape += usage.parcels * carton.tape;
        self.fill += costs.fill((usage.parcels * cubic_metres(carton.sides) - usage.goods_m3).max(0.0));
        self.stocking += costs.per_size * usage.parcels / bought;
        self.add_sending(costs, usage);
    }

    fn add_sending(&mut self, costs: &Costs, usage: Usage) {
        self.freight += usage.freight;
        self.handling += usage.parcels * costs.per_parcel;
    }

    pub fn total(&self) -> f64 {
        self.board
            + self.tape
            + self.fill
            + self.freight
            + self.handling
            + self.stocking
            + self.custom
            + self.mailers
    }
}
