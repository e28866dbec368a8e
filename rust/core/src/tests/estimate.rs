//! The vector estimate against its slow twins: exact pricing, the portable lanes, and a full recount.

use super::synthetic::{self, Random, add_baskets, carton, demand, prices, tables};
use crate::budget::{Budget, Watch};
use crate::estimate::baskets::{BasketTable, Baskets, Lesson};
use crate::estimate::{Counts, Estimate, Table};
use crate::lanes::Simd;
use crate::model::demand::Demand;
use crate::model::groups::Group;
use crate::model::mailer::Mailer;
use crate::model::tariff::{Limits, Service, Surcharge, Tariff, WeightPrice};
use crate::model::units::{KG, MM};
use crate::model::{Carton, Loading, Model, Split};
use crate::parcels::basket::Thoroughness;
use crate::pricing::price;
use rand::{RngExt, SeedableRng};

fn with_freight(price: WeightPrice) -> Model {
    let mut model = synthetic::model(Split::Cheapest, Loading::Block);
    let service = Service {
        price,
        divisor_cm3_per_kg: 5000.0,
        weight_step: KG as f64 / 2.0,
        board_thickness: 4 * MM,
        ..Service::default()
    };
    model.costs.freight = Some(Tariff::new(vec![service], vec![1.0]));
    model
}

/// A service for short parcels, one by weight and one at a flat price: the cheapest changes with size and load.
fn with_crossing_services() -> Model {
    let mut model = synthetic::model(Split::Cheapest, Loading::Block);
    let by_weight = Service {
        price: WeightPrice::PerKg(1.5),
        divisor_cm3_per_kg: 5000.0,
        weight_step: KG as f64,
        ..Service::default()
    };
    let flat = Service {
        price: WeightPrice::Bands(vec![(30 * KG, vec![14.0])]),
        divisor_cm3_per_kg: 1e9,
        ..by_weight.clone()
    };
    let mut for_short_ones =
        Service { price: WeightPrice::Bands(vec![(30 * KG, vec![3.0])]), ..flat.clone() };
    for_short_ones.limits.size[0] = (500 * MM) as f64;
    let unmeasured = |service| Service { divisor_cm3_per_kg: f64::INFINITY, ..service };
    model.costs.freight = Some(Tariff::new(vec![unmeasured(for_short_ones), by_weight, flat], vec![1.0]));
    model
}

/// A fee on heavy parcels, which makes main parcels cheapest well below the weight limit.
fn with_a_weight_fee() -> Model {
    let mut model = synthetic::model(Split::Cheapest, Loading::Block);
    let over = Limits { weight: 12 * KG, ..Limits::default() };
    let service = Service {
        price: WeightPrice::PerKg(1.0),
        divisor_cm3_per_kg: f64::INFINITY,
        weight_step: KG as f64 / 2.0,
        surcharges: vec![Surcharge { prices: vec![44.0], over, group: None, min_billable: 0 }],
        ..Service::default()
    };
    model.costs.freight = Some(Tariff::new(vec![service], vec![1.0]));
    model
}

/// Each model, with the share by which its estimate may lie above the exact cost.
fn models() -> Vec<(Model, f64)> {
    let mut custom = synthetic::model(Split::Cheapest, Loading::Block);
    custom.costs.custom_carton = Some(25.0);
    let mut greedy_with_extras = with_freight(WeightPrice::PerKg(2.0));
    (greedy_with_extras.rules.split, greedy_with_extras.costs.custom_carton) = (Split::Greedy, Some(90.0));
    let mut bagged = synthetic::model(Split::Cheapest, Loading::Block);
    bagged.mailers = vec![Mailer { flat: [480 * MM, 370 * MM], price: 2.5, max_weight: None, tare: 0 }];
    let mut at_a_bench = bagged.clone();
    (at_a_bench.rules.max_fill, at_a_bench.costs.custom_carton) = (Some(0.6), Some(60.0));
    vec![
        (at_a_bench, 0.01),
        (bagged, 0.01),
        (with_crossing_services(), 0.02),
        (with_a_weight_fee(), 0.02),
        (synthetic::model(Split::Cheapest, Loading::Block), 1e-6),
        (synthetic::model(Split::Greedy, Loading::Block), 1e-6),
        (custom, 1e-5),
        (greedy_with_extras, 1e-5),
        (with_freight(WeightPrice::PerKg(2.0)), 0.01),
        (
            with_freight(WeightPrice::Bands(vec![
                (2 * KG, vec![4.0]),
                (10 * KG, vec![9.0]),
                (45 * KG, vec![25.0]),
            ])),
            0.02,
        ),
        (synthetic::model(Split::Cheapest, Loading::Dense), 0.08),
    ]
}

/// The model that has a fill limit gets packing groups too: one with a cap, and one that is kept from it.
fn grouped(model: &Model, mut demand: Demand) -> Demand {
    if model.rules.max_fill.is_some() {
        let groups = [Group::new(1, Some(3), 0), Group::new(2, None, 1 << 1), Group::default()];
        demand.products.iter_mut().zip(0..).for_each(|(product, at)| product.group = groups[(at % 5).min(2)]);
    }
    demand
}

/// Runs a check on each model, with seeded demands and suites of 1 to 20 cartons.
fn for_each_case(with_baskets: bool, check: impl Fn(&Model, f64, &Demand, Vec<Carton>, &mut Random)) {
    for (model, slack) in models() {
        for (seed, k) in (0..).zip([1, 2, 3, 5, 9, 14, 15, 20]) {
            let random = &mut Random::seed_from_u64(seed);
            let (cartons, mut demand) =
                ((0..k).map(|_| carton(random)).collect(), grouped(&model, demand(70, random)));
            if with_baskets && seed % 2 == 0 {
                add_baskets(&mut demand, random);
            }
            check(&model, slack, &demand, cartons, random);
        }
    }
}

/// The counts, and the cost that follows from them at these prices.
fn counted(
    model: &Model,
    (table, baskets): &(Table, Baskets),
    cartons: &[Carton],
    prices: &[f64],
) -> (Counts, f64) {
    let basket_table = BasketTable::new(baskets, model, table);
    let mut estimate = Estimate::new(table, &basket_table);
    estimate.set_suite(&model.packages(cartons), prices);
    (estimate.counts().clone(), cost(estimate.counts(), prices) - estimate.fill_credit())
}

fn cost(counts: &Counts, prices: &[f64]) -> f64 {
    counts.parcels.iter().zip(prices).map(|(parcels, price)| parcels * price).sum::<f64>() + counts.extra
}

#[test]
fn the_estimate_agrees_with_exact_pricing() {
    for_each_case(false, |model, slack, demand, mut cartons, _| {
        cartons[0] = Carton::plain(model.rules.max_size);
        let (_, estimated) =
            counted(model, &tables(model, demand, Simd::Avx512), &cartons, &prices(model, &cartons));
        let excess = estimated / price(model, demand, &cartons, &Watch::default()).bill.total() - 1.0;
        assert!((-1e-5..=slack).contains(&excess), "{excess} under {model:?}");
    });
}

#[test]
fn baskets_cost_about_what_a_lesson_has_taught() {
    for (model, _) in models().into_iter().filter(|(model, _)| model.rules.split == Split::Cheapest) {
        for seed in 0..3 {
            let random = &mut Random::seed_from_u64(seed);
            let mut demand = grouped(&model, demand(70, random)).without_orders();
            add_baskets(&mut demand, random);
            let cartons =
                vec![Carton::plain(model.rules.max_size), carton(random), carton(random), carton(random)];
            let exact = price(&model, &demand, &cartons, &Watch::default()).bill.total();
            let lesson =
                Lesson { prices: prices(&model, &cartons), cartons, thoroughness: Thoroughness::Full };
            let mut tables = tables(&model, &demand, Simd::Avx512);
            tables.1.learn(&model, &lesson, &Budget::of_work(u64::MAX));
            let error = counted(&model, &tables, &lesson.cartons, &lesson.prices).1 / exact - 1.0;
            assert!(error.abs() < 0.03, "{error} under {model:?}");
        }
    }
}

#[test]
fn each_vector_path_gives_the_bits_of_the_portable_one() {
    for_each_case(true, |model, _, demand, cartons, _| {
        let with = |simd| counted(model, &tables(model, demand, simd), &cartons, &prices(model, &cartons));
        let portable = with(Simd::Portable);
        assert_eq!(with(Simd::Avx2), portable);
        assert_eq!(with(Simd::Avx512), portable);
    });
}

#[test]
fn a_trial_costs_what_a_full_recount_does() {
    for_each_case(true, |model, _, demand, mut cartons, random| {
        let (tables, mut prices) = (tables(model, demand, Simd::Avx512), prices(model, &cartons));
        let basket_table = BasketTable::new(&tables.1, model, &tables.0);
        let mut estimate = Estimate::new(&tables.0, &basket_table);
        estimate.set_suite(&model.packages(&cartons), &prices);
        for trial in 0..60 {
            let (slot, mut tried, mut tried_prices) =
                (trial / 10 % cartons.len(), cartons.clone(), prices.clone());
            tried[slot].sides[trial % 3] = carton(random).sides[trial % 3];
            tried_prices[slot] *= if random.random_bool(0.2) { random.random_range(0.7..1.4) } else { 1.0 };
            estimate.try_package(slot, &model.package(&tried[slot]), tried_prices[slot]);

            let (quick, full) = (estimate.trial_counts(), counted(model, &tables, &tried, &tried_prices).0);
            assert_eq!(quick.skipped, full.skipped);
            let (quick, full) = (cost(quick, &tried_prices), cost(&full, &tried_prices));
            assert!((quick - full).abs() <= 1e-5 * full, "{quick} against {full} under {model:?}");
            if random.random_bool(0.4) {
                estimate.keep();
                (cartons, prices) = (tried, tried_prices);
            } else {
                estimate.put_back(slot);
            }
        }
    });
}
