//! The kernels, on a synthetic history of the paper's size.

#[path = "../src/tests/synthetic.rs"]
#[allow(dead_code, reason = "the tests use all of it")]
mod synthetic;

use std::hint::black_box;

use cartonx_core::budget::Watch;
use cartonx_core::estimate::Estimate;
use cartonx_core::estimate::baskets::BasketTable;
use cartonx_core::geometry::loading::max_load;
use cartonx_core::lanes::Simd;
use cartonx_core::model::Loading;
use cartonx_core::model::product::SizedLine;
use cartonx_core::model::units::MM;
use cartonx_core::model::{Carton, Split};
use cartonx_core::parcels::basket::{Thoroughness, cheapest_packing};
use cartonx_core::pricing::price;
use criterion::{Criterion, criterion_group, criterion_main};
use rand::{RngExt, SeedableRng};
use synthetic::{Random, carton, demand, model, prices, tables};

fn kernels(criterion: &mut Criterion) {
    let random = &mut Random::seed_from_u64(0);
    let demand = demand(612, random);
    let cheapest = model(Split::Cheapest, Loading::Block);
    let mut cartons: Vec<Carton> = (0..9).map(|_| carton(random)).collect();
    cartons[8] = Carton::plain(cheapest.rules.max_size);
    let (prices, packages) = (prices(&cheapest, &cartons), cheapest.packages(&cartons));
    let rooms: Vec<_> = packages.iter().map(|package| package.room).collect();

    let no_baskets = BasketTable::default();
    for simd in
        [Simd::Portable, Simd::Avx2, Simd::Avx512].into_iter().filter(|&simd| simd.available() == simd)
    {
        for split in [Split::Greedy, Split::Cheapest] {
            let model = model(split, Loading::Block);
            let (table, _) = tables(&model, &demand, simd);
            let mut estimate = Estimate::new(&table, &no_baskets);
            criterion.bench_function(&format!("whole suite/{split:?}/{simd:?}"), |bencher| {
                bencher.iter(|| estimate.set_suite(black_box(&packages), &prices));
            });
        }
        let (table, _) = tables(&cheapest, &demand, simd);
        let mut estimate = Estimate::new(&table, &no_baskets);
        estimate.set_suite(&packages, &prices);
        let mut trials = 0;
        criterion.bench_function(&format!("one trial/{simd:?}"), |bencher| {
            bencher.iter(|| {
                trials += 1;
                let (slot, axis) = (trials / 40 % cartons.len(), trials % 3);
                let mut moved = cartons[slot];
                moved.sides[axis] -= random.random_range(1..20) * MM;
                estimate.try_package(slot, &cheapest.package(&moved), prices[slot]);
                estimate.put_back(slot);
            });
        });
    }
    for loading in [Loading::Block, Loading::Dense] {
        criterion.bench_function(&format!("612 max loads/{loading:?}"), |bencher| {
            bencher.iter(|| {
                demand.products.iter().map(|product| max_load(product, &rooms[0], loading, 280)).sum::<u64>()
            });
        });
    }
    criterion.bench_function("exact pricing", |bencher| {
        bencher.iter(|| price(&cheapest, &demand, &cartons, &Watch::default()));
    });
    let items: Vec<SizedLine> =
        demand.products[..10].iter().map(|&product| SizedLine { product, units: 1 }).collect();
    criterion.bench_function("packing 10 lines", |bencher| {
        bencher.iter(|| {
            cheapest_packing(
                &items,
                &rooms,
                Loading::Block,
                &|carton, _| prices[carton],
                Default::default(),
                Thoroughness::Full,
            )
        });
    });
}

criterion_group!(benches, kernels);
criterion_main!(benches);
