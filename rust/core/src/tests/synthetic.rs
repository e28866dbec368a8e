//! Synthetic histories and suites, for tests and benchmarks.

use cartonx_core::budget::Budget;
use cartonx_core::estimate::Table;
use cartonx_core::estimate::baskets::Baskets;
use cartonx_core::estimate::gather::{Scope, gather};
use cartonx_core::lanes::Simd;
use cartonx_core::lanes::loads::Grain;
use cartonx_core::model::Loading;
use cartonx_core::model::costs::Costs;
use cartonx_core::model::demand::{Demand, Line};
use cartonx_core::model::product::{Product, Room};
use cartonx_core::model::tiers::{Tier, Tiers};
use cartonx_core::model::units::{KG, MM};
use cartonx_core::model::{Carton, Model, Rules, Split};
use rand::RngExt;
use rand::seq::IndexedRandom;

pub type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// One tier, so that each order has a best plan of its own.
pub fn model(split: Split, loading: Loading) -> Model {
    let costs = Costs {
        tiers: Tiers(vec![Tier { from: 0.0, per_m2: 5.0 }]),
        glue_flap: 0,
        tape_per_m: 0.05,
        tape_overlap: 280 * MM,
        fill_per_m3: 53.0,
        fill_factor: 1.5,
        per_parcel: 0.0,
        per_size: 0.0,
        ..Costs::default()
    };
    let rules = Rules {
        max_size: [650 * MM, 650 * MM, 450 * MM],
        min_size: [100 * MM, 50 * MM, 20 * MM],
        step: MM,
        max_weight: 20 * KG,
        split,
        loading,
        mix_products: true,
        ..Rules::default()
    };
    Model { costs, rules, ..Model::default() }
}

/// Orders of one product each, in up to 40 quantities a product. A third are only ever ordered singly.
pub fn demand(products: u32, random: &mut Random) -> Demand {
    let product = |_| {
        let sides = [400, 250, 150].map(|most| random.random_range(2..=most / 5) * 5 * MM);
        let product = Product::new(sides, random.random_range(0..3000) * KG / 1000, random.random_bool(0.2));
        let fragile = random.random_bool(0.1);
        Product { fragile, mailable: !fragile && !product.upright, ..product }
    };
    let mut demand = Demand::new((0..products).map(product).collect());
    for product in 0..products {
        let mut units = 1;
        for _ in 0..random.random_range(1..=if product % 3 == 0 { 1 } else { 40 }) {
            demand.push([Line { product, units }], random.random_range(1..20).into());
            units += random.random_range(1..6);
        }
    }
    demand
}

pub fn carton(random: &mut Random) -> Carton {
    Carton::plain([650, 650, 450].map(|most| random.random_range(100..=most) * MM))
}

/// Orders of two to six small lines, and two of forty.
pub fn add_baskets(demand: &mut Demand, random: &mut Random) {
    let products: Vec<u32> = (0..demand.products.len() as u32).collect();
    for basket in 0..40 {
        let count = if basket < 2 { 40 } else { random.random_range(2..=6) };
        let chosen: Vec<u32> = products.sample(random, count).copied().collect();
        let lines: Vec<Line> =
            chosen.iter().map(|&product| Line { product, units: random.random_range(1..=2) }).collect();
        demand.push(lines, random.random_range(1..5).into());
    }
}

pub fn largest_room(model: &Model) -> Room {
    Room::new(model.rules.max_size, model.rules.max_weight)
}

pub fn tables(model: &Model, demand: &Demand, simd: Simd) -> (Table, Baskets) {
    let largest = largest_room(model);
    let one_weight_limit = model.costs.freight.is_none() && model.mailers.is_empty();
    let scope =
        Scope { can_hold: &|_| true, largest, one_weight_limit, rules: &model.rules, basket_units: 1e9 };
    let grain = Grain { divisor: MM, longest: largest.sides[0], heaviest: largest.max_weight };
    let (groups, sample) = gather(demand, &scope);
    (
        Table::new(&groups, model, grain, simd),
        Baskets::new(model, demand, &sample, &scope, &Budget::of_work(u64::MAX)),
    )
}

pub fn prices(model: &Model, cartons: &[Carton]) -> Vec<f64> {
    cartons.iter().map(|carton| model.package(carton).rate.at(model.costs.tiers.cheapest())).collect()
}
