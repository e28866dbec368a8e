//! Packages that share a tier account.

use crate::budget::Watch;
use crate::model::costs::Costs;
use crate::model::demand::{Demand, Line};
use crate::model::product::Product;
use crate::model::scores::Scores;
use crate::model::tiers::{Tier, Tiers};
use crate::model::units::{KG, MM};
use crate::model::{Carton, Model, Packaging, Rules};
use crate::pricing::price_suite;

#[test]
fn two_packages_of_one_carton_reach_its_tier_together() {
    let tiers = Tiers(vec![Tier { from: 0.0, per_m2: 10.0 }, Tier { from: 100.0, per_m2: 5.0 }]);
    let costs = Costs { tiers, fill_per_m3: 100.0, fill_factor: 1.0, per_size: 7.0, ..Costs::default() };
    let model = Model { costs, rules: Rules { max_weight: KG, ..Rules::default() }, ..Model::default() };
    let (tall, low) = ([200 * MM; 3], [200 * MM, 200 * MM, 100 * MM]);
    let mut demand = Demand::new([tall, low].map(|sides| Product::new(sides, 0, false)).into());
    (0..2).for_each(|product| demand.push([Line { product, units: 1 }], 60.0));

    let suite = model.suite(&[Carton { scores: Scores::below(tall[2], [low[2]]), ..Carton::plain(tall) }]);

    // 120 parcels of 0.32 m² at the lower price, stocked once, and no empty space.
    let shipment = price_suite(&model, &demand, &suite, None, &Watch::default());
    assert_eq!(shipment.parcels[1].packaging, Packaging::Carton(1));
    assert!((shipment.bill.total() - (120.0 * 0.32 * 5.0 + 7.0)).abs() < 1e-9, "{:?}", shipment.bill);
}
