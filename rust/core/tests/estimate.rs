//! The vector estimate against its slow twins: exact pricing, the portable lanes, and a full recount.

mod synthetic;

use cartonx_core::estimate::{Counts, Estimate, Simd};
use cartonx_core::model::Loading;
use cartonx_core::model::tariff::{Service, Tariff, WeightPrice};
use cartonx_core::model::units::{KG, MM};
use cartonx_core::model::{Carton, Model, Split};
use cartonx_core::pricing::price;
use cartonx_core::watch::Watch;
use rand::{RngExt, SeedableRng};
use synthetic::{Random, carton, demand, prices, table};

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

/// Each model, with the share by which its estimate may lie above the exact cost.
fn models() -> Vec<(Model, f64)> {
    let mut custom = synthetic::model(Split::Cheapest, Loading::Block);
    custom.costs.custom_carton = Some(25.0);
    let mut greedy_with_extras = with_freight(WeightPrice::PerKg(2.0));
    (greedy_with_extras.rules.split, greedy_with_extras.costs.custom_carton) = (Split::Greedy, Some(90.0));
    vec![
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

/// Runs a check on each model, with seeded demands and suites of 1 to 20 cartons.
fn for_each_case(
    check: impl Fn(&Model, f64, &cartonx_core::model::demand::Demand, Vec<Carton>, &mut Random),
) {
    for (model, slack) in models() {
        for (seed, k) in (0..).zip([1, 2, 3, 5, 9, 14, 15, 20]) {
            let random = &mut Random::seed_from_u64(seed);
            let cartons = (0..k).map(|_| carton(random)).collect();
            check(&model, slack, &demand(70, random), cartons, random);
        }
    }
}

fn counted(
    model: &Model,
    table: &cartonx_core::estimate::table::Table,
    cartons: &[Carton],
    prices: &[f64],
) -> Counts {
    let mut estimate = Estimate::new(table);
    estimate.set_suite(&model.packages(cartons), prices);
    estimate.counts().clone()
}

fn cost(counts: &Counts, prices: &[f64]) -> f64 {
    counts.parcels.iter().zip(prices).map(|(parcels, price)| parcels * price).sum::<f64>() + counts.extra
}

#[test]
fn the_estimate_agrees_with_exact_pricing() {
    for_each_case(|model, slack, demand, mut cartons, _| {
        cartons[0] = Carton::plain(model.rules.max_size);
        let (table, prices) = (table(model, demand, Simd::Avx512), prices(model, &cartons));
        let estimated = cost(&counted(model, &table, &cartons, &prices), &prices) - table.fill_credit;
        let excess = estimated / price(model, demand, &cartons, &Watch::default()).bill.total() - 1.0;
        assert!((-1e-5..=slack).contains(&excess), "{excess} under {model:?}");
    });
}

#[test]
fn each_vector_path_gives_the_bits_of_the_portable_one() {
    for_each_case(|model, _, demand, cartons, _| {
        let with = |simd| counted(model, &table(model, demand, simd), &cartons, &prices(model, &cartons));
        assert_eq!(with(Simd::Avx2), with(Simd::Portable));
        assert_eq!(with(Simd::Avx512), with(Simd::Portable));
    });
}

#[test]
fn a_trial_costs_what_a_full_recount_does() {
    for_each_case(|model, _, demand, mut cartons, random| {
        let (table, mut prices) = (table(model, demand, Simd::Avx512), prices(model, &cartons));
        let mut estimate = Estimate::new(&table);
        estimate.set_suite(&model.packages(&cartons), &prices);
        for trial in 0..60 {
            let (slot, mut tried, mut tried_prices) =
                (trial / 10 % cartons.len(), cartons.clone(), prices.clone());
            tried[slot].sides[trial % 3] = carton(random).sides[trial % 3];
            tried_prices[slot] *= if random.random_bool(0.2) { random.random_range(0.7..1.4) } else { 1.0 };
            estimate.try_package(slot, &model.package(&tried[slot]), tried_prices[slot]);

            let (quick, full) = (estimate.trial_counts(), counted(model, &table, &tried, &tried_prices));
            assert_eq!(quick.unboxed, full.unboxed);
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
