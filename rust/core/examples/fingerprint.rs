//! Prints what a few searches find, down to the last bit of every plan. Each processor must print the same.

use std::hash::{DefaultHasher, Hash, Hasher};

use cartonx_core::budget::Watch;
use cartonx_core::lanes::Simd;
use cartonx_core::model::tariff::{Service, Tariff, WeightPrice};
use cartonx_core::model::tiers::Tier;
use cartonx_core::model::units::{KG, MM};
use cartonx_core::model::{Loading, Model, Split};
use cartonx_core::search::{SearchSettings, search};
use rand::SeedableRng;

#[path = "../src/tests/synthetic.rs"]
#[allow(dead_code, reason = "the tests use all of it")]
mod synthetic;

const EFFORT: f64 = 0.1;

fn main() {
    let plain = || synthetic::model(Split::Cheapest, Loading::Block);
    let mut tiered = plain();
    tiered.costs.tiers.0.push(Tier { from: 1000.0, per_m2: 4.0 });
    let mut scored = plain();
    let service = Service {
        price: WeightPrice::PerKg(2.0),
        divisor_cm3_per_kg: 5000.0,
        weight_step: KG as f64 / 2.0,
        ..Service::default()
    };
    scored.costs.freight = Some(Tariff::new(vec![service], vec![1.0]));
    scored.rules.most_scores = 2;

    print_search("tiers", &tiered, false);
    print_search("freight and depths", &scored, false);
    print_search("dense baskets", &synthetic::model(Split::Cheapest, Loading::Dense), true);
}

fn print_search(name: &str, model: &Model, has_baskets: bool) {
    let mut random = synthetic::Random::seed_from_u64(1);
    let mut demand = synthetic::demand(100, &mut random);
    if has_baskets {
        synthetic::add_baskets(&mut demand, &mut random);
    }
    let settings = SearchSettings {
        k: 5,
        keep: Vec::new(),
        catalog: None,
        starts: Vec::new(),
        published: None,
        seed: 0,
        effort: EFFORT,
        time_limit: None,
        simd: Simd::Avx512.available(),
        parameters: Default::default(),
    };
    let found =
        search(model, &demand, &settings, &Watch::default()).found.expect("this search always finds one");
    let sides: Vec<_> = found.picks.iter().map(|pick| pick.carton.sides.map(|side| side / MM)).collect();
    let mut digest = DefaultHasher::new();
    format!("{found:?}").hash(&mut digest);
    println!("{name}: {sides:?} {:016x}", digest.finish());
}
