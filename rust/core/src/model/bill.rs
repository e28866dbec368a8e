//! What some parcels cost in all.
//!
//! Every total that is shown is a [`Bill`]. Searches rank by [`Costs::spend_on_all`], which adds up the same prices from
//! parcel counts alone.

use super::Model;
use super::costs::Costs;
use super::package::{Account, Packaging, Rate, Suite};
use super::units::cubic_metres;

impl Costs {
    /// What all parcels of one account cost at its rate, stocking included.
    #[inline]
    pub fn spend(&self, rate: Rate, parcels: f64) -> f64 {
        if parcels > 0.0 { parcels * rate.at(self.tiers.reached_by(parcels)) + self.per_size } else { 0.0 }
    }

    pub fn spend_on_all(&self, rates: impl IntoIterator<Item = Rate>, parcels: &[f64]) -> f64 {
        rates.into_iter().zip(parcels).map(|(rate, &parcels)| self.spend(rate, parcels)).sum()
    }
}

/// Equal parcels, as the bill sees them.
#[derive(Clone, Copy, Debug)]
pub struct Billed {
    pub packaging: Packaging,
    pub parcels: f64,
    /// Of one parcel.
    pub goods_m3: f64,
    pub freight: f64,
}

/// How much one account, or one other packaging, is used.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Usage {
    pub parcels: f64,
    pub goods_m3: f64,
    /// Inside the cartons.
    pub room_m3: f64,
    pub freight: f64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bill {
    /// For each account.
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
    /// `bought` gives each account's count for its tier, where only a share of the parcels is billed here.
    pub fn new(
        model: &Model,
        suite: &Suite,
        parcels: impl IntoIterator<Item = Billed>,
        bought: Option<&[f64]>,
    ) -> Self {
        let unused = |count: usize| vec![Usage::default(); count];
        let mut bill = Self {
            usages: unused(suite.accounts.len()),
            mailer_usages: unused(model.mailers.len()),
            ..Self::default()
        };
        for Billed { packaging, parcels, goods_m3, freight } in parcels {
            if matches!(packaging, Packaging::Carton(package) if suite.cartons[package].cut_to.is_some()) {
                bill.handling += parcels * model.costs.per_cut;
            }
            let usage = bill.usage_mut(suite, packaging);
            if let Packaging::Carton(package) = packaging {
                usage.room_m3 += parcels * cubic_metres(suite.packages[package].sides);
            }
            usage.parcels += parcels;
            usage.goods_m3 += parcels * goods_m3;
            usage.freight += parcels * freight;
        }
        for (index, account) in suite.accounts.iter().enumerate() {
            let usage = bill.usages[index];
            if usage.parcels > 0.0 {
                bill.add_account(
                    &model.costs,
                    account,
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

    fn usage_mut(&mut self, suite: &Suite, packaging: Packaging) -> &mut Usage {
        match packaging {
            Packaging::Carton(package) => &mut self.usages[suite.account_of[package]],
            Packaging::Mailer(index) => &mut self.mailer_usages[index],
            Packaging::OwnBox => &mut self.own_boxes,
            Packaging::Custom => &mut self.hand_boxed,
        }
    }

    fn add_account(&mut self, costs: &Costs, account: &Account, usage: Usage, bought: f64) {
        self.board += usage.parcels * account.board.at(costs.tiers.reached_by(bought));
        self.tape += usage.parcels * account.tape;
        self.fill += costs.fill((usage.room_m3 - usage.goods_m3).max(0.0));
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
