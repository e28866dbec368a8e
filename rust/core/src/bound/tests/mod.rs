//! The bound against brute force, and its pricing problem against a plain statement of the gain.

mod cases;
mod pricing_problem;

use crate::budget::Watch;
use crate::geometry::loading::max_load;
use crate::model::product::{Product, Room};
use crate::model::units::{KG, MM};
use crate::model::{Carton, Loading};
use crate::pricing::price;
use rand::{RngExt, SeedableRng};

use super::{Bound, BoundSettings, bound};
use crate::bound::orders::capacity::{most_packed, row_lengths};
use cases::{Case, Random};

/// Each allowed suite that ships every order, cheapest first.
fn all_suites(case: &Case) -> Vec<(f64, Vec<Carton>)> {
    let mut suites = vec![case.settings.keep.clone()];
    for carton in case.settings.catalog.clone().unwrap_or_else(|| case.designed()) {
        let open = suites.iter().filter(|suite| suite.len() < case.settings.k);
        let longer: Vec<_> = open.map(|suite| [suite, &[carton][..]].concat()).collect();
        suites.extend(longer);
    }
    let priced = suites.into_iter().filter_map(|suite| {
        let shipment = price(&case.model, &case.demand, &suite, &Watch::default());
        shipment.skipped.is_empty().then(|| (shipment.bill.total(), suite))
    });
    let mut priced: Vec<_> = priced.collect();
    priced.sort_by(|a, b| a.0.total_cmp(&b.0));
    priced
}

/// Starts from this suite. A pool of one thread is the quickest for so little work.
fn bound_from(
    case: &Case,
    (cost, suite): &(f64, Vec<Carton>),
    time_limit: Option<f64>,
    threads: usize,
    watch: &Watch,
) -> Bound {
    let settings = BoundSettings { suite: suite.clone(), cost: *cost, time_limit, ..case.settings.clone() };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().expect("a pool");
    pool.install(|| bound(&case.model, &case.demand, &settings, watch))
}

#[test]
fn no_suite_costs_less_than_the_bound() {
    let (mut exact, mut met) = (0, 0);
    for seed in 0..120 {
        let case = Case::new(seed, 80);
        let suites = all_suites(&case);
        let Some(&(least, _)) = suites.first() else { continue };
        // A poor suite, so that the proof has to find the good cartons by itself.
        let proved = bound_from(&case, &suites[suites.len() / 2], None, 1, &Watch::default());
        assert!(proved.cost <= least, "case {seed}: {proved:?} is above {least}");
        if proved.relaxations.is_empty() {
            exact += 1;
            met += usize::from(proved.cost > 0.99 * least);
        }
    }
    assert!(exact >= 30 && met * 4 >= exact * 3, "only {met} of {exact} bounds came within 1%");
}

#[test]
fn no_suite_costs_less_than_the_bound_under_the_rules_of_a_bench() {
    for seed in 2000..2060 {
        let case = Case::new(seed, 110).with_bench_rules();
        let suites = all_suites(&case);
        let Some(&(least, _)) = suites.first() else { continue };
        let proved = bound_from(&case, &suites[suites.len() / 2], None, 1, &Watch::default());
        assert!(proved.cost <= least, "case {seed}: {proved:?} is above {least}");
    }
}

#[test]
fn a_proof_that_is_cut_short_is_still_true() {
    for seed in 1000..1030 {
        let case = Case::new(seed, 110);
        let suites = all_suites(&case);
        let Some(dearest) = suites.last() else { continue };
        let stopped = Watch::default();
        stopped.stop();
        for (limit, watch) in
            [(None, stopped), (Some(2e-4), Watch::default()), (Some(2e-3), Watch::default())]
        {
            let proved = bound_from(&case, dearest, limit, 1, &watch);
            assert!(0.0 < proved.cost && proved.cost <= suites[0].0, "case {seed}: {proved:?}");
        }
    }
}

#[test]
fn dense_loading_never_holds_more_than_is_allowed_for() {
    let random = &mut Random::seed_from_u64(0);
    for _ in 0..3000 {
        let product = Product::new(
            [9, 7, 5].map(|most| random.random_range(2..=most) * 10 * MM),
            KG / 8,
            random.random(),
        );
        let product = Product { fragile: random.random_bool(0.2), ..product };
        let room = Room::new([30, 25, 20].map(|most| random.random_range(4..=most) * 10 * MM), 20 * KG);
        let most = most_packed(&product, &row_lengths(&product, 300 * MM), &room, product.most_layers());
        assert!(max_load(&product, &room, Loading::Dense, u64::MAX) <= most, "{product:?} in {room:?}");
    }
}
