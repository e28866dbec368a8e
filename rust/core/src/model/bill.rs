//! What some parcels cost in all. Every total that is ranked or shown is added up here.

use super::costs::Costs;
use super::package::Package;
use super::units::cubic_metres;

/// Equal parcels, as the bill sees them.
#[derive(Clone, Copy, Debug)]
pub struct Billed {
    /// None for an order that is boxed by hand.
    pub package: Option<usize>,
    pub parcels: f64,
    /// Of one parcel.
    pub goods_m3: f64,
    pub freight: f64,
}

/// How much one package is used.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Usage {
    pub parcels: f64,
    /// The count that sets the tier: more than `parcels` when only a share of the orders is billed.
    pub bought: f64,
    pub goods_m3: f64,
    pub freight: f64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bill {
    /// For each package.
    pub usages: Vec<Usage>,
    pub custom_orders: f64,
    pub board: f64,
    pub tape: f64,
    pub fill: f64,
    pub freight: f64,
    pub handling: f64,
    pub stocking: f64,
    pub custom: f64,
}

impl Bill {
    /// `bought` gives the counts that set the tiers, where those are not the parcels billed here.
    pub fn new(
        costs: &Costs,
        packages: &[Package],
        parcels: impl IntoIterator<Item = Billed>,
        bought: Option<&[f64]>,
    ) -> Self {
        let (mut usages, mut bill) = (vec![Usage::default(); packages.len()], Self::default());
        for Billed { package, parcels, goods_m3, freight } in parcels {
            let Some(usage) = package.map(|package| &mut usages[package]) else {
                bill.custom_orders += parcels;
                continue;
            };
            usage.parcels += parcels;
            usage.goods_m3 += parcels * goods_m3;
            usage.freight += parcels * freight;
        }
        bill.custom = bill.custom_orders * costs.custom_carton.unwrap_or(0.0);
        for (index, (package, usage)) in packages.iter().zip(&mut usages).enumerate() {
            usage.bought = bought.map_or(usage.parcels, |bought| bought[index]);
            if usage.parcels > 0.0 {
                bill.add(costs, package, usage);
            }
        }
        Self { usages, ..bill }
    }

    fn add(&mut self, costs: &Costs, package: &Package, usage: &Usage) {
        self.board += usage.parcels * package.board.at(costs.tiers.reached_by(usage.bought));
        self.tape += usage.parcels * package.tape;
        self.fill += costs.fill((usage.parcels * cubic_metres(package.sides) - usage.goods_m3).max(0.0));
        self.freight += usage.freight;
        self.handling += usage.parcels * package.handling;
        self.stocking += costs.per_size * usage.parcels / usage.bought;
    }

    pub fn total(&self) -> f64 {
        self.board + self.tape + self.fill + self.freight + self.handling + self.stocking + self.custom
    }
}
