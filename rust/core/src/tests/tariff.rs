//! What the search and the bound take from a tariff, against its charges. The charges are tested from Python.

use crate::model::costs::Costs;
use crate::model::tariff::{Limits, Measure, Service, Surcharge, Tariff, WeightPrice};
use crate::model::units::{KG, MM, Sides, Weight, cubic_metres};
use crate::model::{Carton, Model, Rules};
use rand::{RngExt, SeedableRng};

type Random = rand_xoshiro::Xoshiro256PlusPlus;

const HEAVIEST: Weight = 40 * KG;

fn limits(random: &mut Random) -> Limits {
    let measure = Measure::ALL[random.random_range(0..7)];
    let usual = [500.0, 350.0, 250.0, 1600.0, 700.0, 1000.0, 40_000.0][measure as usize];
    let limit = (usual * random.random_range(0.6..1.4_f64)).round();
    let weight = if random.random_bool(0.3) { random.random_range(4..80) * KG / 4 } else { Weight::MAX };
    Limits { weight, ..Limits::default() }
        .with(measure, if measure == Measure::Volume { limit } else { limit * MM as f64 })
}

/// Its board weighs nothing, so that only thresholds make the charge depend on the size.
fn service(random: &mut Random) -> Service {
    let mut band =
        |kg: Weight| (kg * KG, vec![kg as f64 + random.random_range(2.0..3.0), 2.0 * kg as f64 + 1.0]);
    let price = WeightPrice::bands([1, 2, 5, 10, 30].map(&mut band).into());
    let surcharge = |random: &mut Random| Surcharge {
        prices: vec![3.0, 4.0],
        over: limits(random),
        group: random.random_bool(0.5).then_some(0),
        min_billable: [0, 0, 8 * KG, 35 * KG][random.random_range(0..4)],
    };
    Service {
        price: if random.random_bool(0.3) { WeightPrice::PerKg(1.5) } else { price },
        divisor_cm3_per_kg: [f64::INFINITY, 5000.0][random.random_range(0..2)],
        dimensional_above_cm3: [0.0, 20_000.0][random.random_range(0..2)],
        weight_step: KG as f64 / 2.0,
        side_step: [1, 25_400_000][random.random_range(0..2)],
        board_thickness: 4 * MM,
        board_kg_per_m2: 0.0,
        limits: limits(random),
        surcharges: (0..random.random_range(0..3)).map(|_| surcharge(random)).collect(),
        fuel: 0.1,
    }
}

fn for_each_case(mut check: impl FnMut(&Model, &Tariff, Sides, &mut Random)) {
    let random = &mut Random::seed_from_u64(1);
    for _ in 0..2000 {
        let tariff =
            Tariff::new((0..random.random_range(1..4)).map(|_| service(random)).collect(), vec![0.7, 0.3]);
        let model = Model {
            costs: Costs { freight: Some(tariff.clone()), ..Costs::default() },
            rules: Rules { max_weight: HEAVIEST, carton_excess: 3 * MM / 2, ..Rules::default() },
            ..Model::default()
        };
        check(&model, &tariff, [600, 450, 350].map(|most| random.random_range(20..most) * MM), random);
    }
}

#[test]
fn a_curve_ends_at_its_heaviest_goods_and_is_flat_within_a_grain() {
    for_each_case(|model, tariff, sides, random| {
        let (curve, grain) = (model.package(&Carton::plain(sides)).freight, tariff.weight_grain());
        let most = curve.max_goods();
        assert!(most.is_none_or(|most| curve.charge(most.min(HEAVIEST)).is_finite()));
        assert!(most == Some(Weight::MAX) || curve.charge(most.map_or(0, |most| most + 1)).is_infinite());
        assert!(grain >= KG / 4);
        let start = random.random_range(0..HEAVIEST / grain) * grain;
        assert_eq!(curve.charge(start + 1), curve.charge(start + grain));
        assert!(curve.charge(start) <= curve.charge(start + 1));
    });
}

#[test]
fn no_parcels_cost_less_than_the_lowest_total() {
    for_each_case(|model, tariff, sides, random| {
        let (goods, parcels) = (random.random_range(1..HEAVIEST / 2), f64::from(random.random_range(1..5)));
        let lowest = tariff.lowest_total(parcels * goods as f64, parcels * cubic_metres(sides));
        assert!(
            lowest > 0.0
                && lowest <= parcels * model.package(&Carton::plain(sides)).freight.charge(goods) + 1e-9
        );
    });
}
