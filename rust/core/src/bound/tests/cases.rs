//! Small histories on coarse grids, with every option mixed in.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::lanes::Simd;
use crate::model::costs::Costs;
use crate::model::demand::{Demand, Line};
use crate::model::groups::Group;
use crate::model::product::{Product, WHOLE_BASE};
use crate::model::sizes::Sizes;
use crate::model::tariff::{Limits, Measure, Service, Surcharge, Tariff, WeightPrice};
use crate::model::tiers::{Tier, Tiers};
use crate::model::units::{KG, Length, MM};
use crate::model::{Carton, Loading, Mailer, Model, Rules, Split, Walls};

use super::super::BoundSettings;

pub type Random = rand_xoshiro::Xoshiro256PlusPlus;

pub struct Case {
    pub model: Model,
    pub demand: Demand,
    /// With no suite yet.
    pub settings: BoundSettings,
    pub random: Random,
}

/// The value one time in four, and else the default.
fn sometimes<T: Default>(random: &mut Random, value: T) -> T {
    if random.random_bool(0.25) { value } else { T::default() }
}

impl Case {
    /// Its sizes go in steps of this many millimetres.
    pub fn new(seed: u64, step: Length) -> Self {
        let mut random = Random::seed_from_u64(seed);
        let (costs, rules) = (costs(&mut random), rules(step, &mut random));
        let mailer =
            Mailer { flat: [330 * MM, 240 * MM], price: 0.7, max_weight: Some(2 * KG), tare: KG / 50 };
        let model = Model { costs, rules, mailers: sometimes(&mut random, vec![mailer]) };
        let demand = demand(&mut random);
        let keep = vec![carton(&mut random)];
        let catalog = Some((0..8).map(|_| carton(&mut random)).collect());
        let (keep, catalog) = (sometimes(&mut random, keep), sometimes(&mut random, catalog));
        let k = (keep.len() + random.random_range(0..=2)).max(random.random_range(1..=2));
        let simd = [Simd::Portable, Simd::Avx2, Simd::Avx512][seed as usize % 3];
        let settings =
            BoundSettings { k, keep, catalog, suite: Vec::new(), cost: 0.0, time_limit: None, simd };
        Self { model, demand, settings, random }
    }

    /// With a capped group, a group that is kept from it, and a fill limit.
    pub fn with_bench_rules(mut self) -> Self {
        let cap = Some(self.random.random_range(1..=3));
        let groups = [Group::default(), Group::new(1, cap, 0), Group::new(2, None, 1 << 1)];
        for product in &mut self.demand.products {
            product.group = groups[self.random.random_range(0..3)];
        }
        self.demand.push([0, 1, 2].map(|product| Line { product, units: 1 }), 9.0);
        let unit = &self.demand.products[0];
        self.model.rules.product_excess = unit.sides[0] - self.demand.listed_sides(unit)[0];
        self.model.rules.max_fill = sometimes(&mut self.random, Some(0.4));
        self
    }

    pub fn designed(&self) -> Vec<Carton> {
        let (sizes, step) = (Sizes::new(&self.model), self.model.rules.step as usize);
        let sides = |axis: usize| (sizes.min[axis]..=sizes.max[axis]).step_by(step);
        let all = sides(0).flat_map(|l| sides(1).flat_map(move |w| sides(2).map(move |h| [l, w, h])));
        all.filter(|&sides| sizes.allows(sides)).map(Carton::plain).collect()
    }
}

fn costs(random: &mut Random) -> Costs {
    let tiers = [(0.0, 6.5), (random.random_range(5.0..40.0), 5.0), (random.random_range(40.0..90.0), 4.0)];
    let tiers = tiers.into_iter().take(random.random_range(1..=3));
    let (custom, freight) = (Some(random.random_range(1.0..9.0)), Some(tariff(random)));
    Costs {
        tiers: Tiers(tiers.map(|(from, per_m2): (f64, f64)| Tier { from: from.floor(), per_m2 }).collect()),
        board_per_carton: sometimes(random, 0.4),
        glue_flap: sometimes(random, 40 * MM),
        opening_as_typed: false,
        tape_per_m: [0.05, 1.0][random.random_range(0..2)],
        tape_overlap: 100 * MM,
        fill_per_m3: 53.0 - sometimes(random, 53.0),
        fill_factor: 1.5,
        per_parcel: sometimes(random, 0.8),
        per_cut: 0.0,
        per_size: sometimes(random, 6.0),
        custom_carton: sometimes(random, custom),
        custom_pays_freight: random.random(),
        freight: sometimes(random, freight),
    }
}

/// Heavy parcels are dear, so that a carton which holds less can be the better one.
fn tariff(random: &mut Random) -> Tariff {
    let bands = [(1, 1.0), (2, 1.4), (3, 5.0), (7, 9.0)].map(|(kg, price)| (kg * KG, vec![price]));
    let over = Limits::default().with(Measure::ALL[0], (250 * MM) as f64);
    let service = Service {
        price: if random.random() { WeightPrice::PerKg(0.7) } else { WeightPrice::bands(bands.into()) },
        divisor_cm3_per_kg: [f64::INFINITY, 4000.0][random.random_range(0..2)],
        weight_step: KG as f64 / 4.0,
        board_thickness: 4 * MM,
        surcharges: sometimes(
            random,
            vec![Surcharge { prices: vec![1.5], over, group: None, min_billable: 0 }],
        ),
        ..Service::default()
    };
    Tariff::new(vec![service], vec![1.0])
}

fn rules(step: Length, random: &mut Random) -> Rules {
    let (dense, greedy) = (sometimes(random, Loading::Dense), sometimes(random, Split::Greedy));
    Rules {
        max_size: [[330, 330, 250], [330, 250, 330]][random.random_range(0..2)].map(|side| side * MM),
        min_size: [60 + sometimes(random, 70), 50, 20 + sometimes(random, 70)].map(|side| side * MM),
        step: step * MM,
        max_weight: [20, 5, 3][random.random_range(0..3)] * KG,
        walls: Walls { padding: sometimes(random, 4 * MM), shortfall: sometimes(random, 3 * MM / 2) },
        max_height_to_width: sometimes(random, Some(1.2)),
        split: greedy,
        loading: dense,
        mix_products: random.random(),
        carton_excess: sometimes(random, 3 * MM / 2),
        min_support: sometimes(random, WHOLE_BASE / 2),
        weigh_carton: sometimes(random, true),
        ..Rules::default()
    }
}

fn demand(random: &mut Random) -> Demand {
    let (is_delicate, has_own_boxes) = (random.random_bool(0.4), random.random_bool(0.15));
    let product = |_| {
        // Many sides divide a carton's exactly.
        let sides = [22, 16, 12].map(|most| random.random_range(3..=most) * 10 * MM);
        let upright = is_delicate && random.random_bool(0.4);
        let product = Product::new(sides, random.random_range(0..=12) * KG / 8, upright);
        let (fragile, own_box) =
            (is_delicate && random.random_bool(0.4), has_own_boxes && random.random_bool(0.3));
        Product { fragile, own_box, mailable: random.random(), ..product }
    };
    let products = (0..4).map(product).collect();
    let mut demand = Demand::with_tolerance(products, sometimes(random, MM));
    let most = [1, 4, 4, 12][random.random_range(0..4)];
    for _ in 0..random.random_range(2..=6) {
        let line = Line { product: random.random_range(0..4), units: random.random_range(1..=most) };
        demand.push([line], random.random_range(1..20).into());
    }
    for _ in 0..sometimes(random, 2) {
        let lines = random.random_range(2..=4);
        let products: Vec<u32> = [0, 1, 2, 3].sample(random, lines).copied().collect();
        let lines: Vec<Line> =
            products.iter().map(|&product| Line { product, units: random.random_range(1..=2) }).collect();
        demand.push(lines, random.random_range(1..20).into());
    }
    if random.random_bool(0.05) {
        demand.push([Line { product: 0, units: random.random_range(1025..1500) }], 1.0);
    }
    demand
}

fn carton(random: &mut Random) -> Carton {
    let (sides, price) =
        ([40, 30, 25].map(|most| random.random_range(9..=most) * 10 * MM), random.random_range(0.2..3.0));
    Carton {
        sides,
        price: sometimes(random, Some(price)),
        max_weight: sometimes(random, Some(4 * KG)),
        tare: sometimes(random, Some(KG / 3)),
        ..Carton::plain([0; 3])
    }
}
