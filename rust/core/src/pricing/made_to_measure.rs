//! What the orders would cost if each had its own ideal cartons at the cheapest tier.
//!
//! It is exact for orders of one product under block loading. Elsewhere the ideal carton is not known,
//! so the goods are taken to fill theirs completely, which keeps the figure a lower bound.

use rayon::prelude::*;

use crate::geometry::loading::max_load;
use crate::model::Loading;
use crate::model::demand::{Demand, Line};
use crate::model::product::Product;
use crate::model::sizes::Sizes;
use crate::model::units::{Length, Weight, cubic_metres, longest_first};
use crate::model::{Carton, Model};
use crate::watch::Watch;

/// Products of which a parcel may take more than this are bounded, not worked out.
const MOST_UNITS: u64 = 4096;

/// The cost of the orders that a designed carton can hold.
pub fn cost(model: &Model, demand: &Demand, watch: &Watch) -> f64 {
    let ideal = Ideal { model, sizes: Sizes::new(model) };
    let is_basket = |&kind: &usize| model.rules.mix_products && demand.lines(kind).len() > 1;
    let (baskets, apart): (Vec<usize>, Vec<usize>) = demand.kinds().partition(is_basket);

    let mut lines: Vec<(Line, usize)> =
        apart.iter().flat_map(|&kind| demand.lines(kind).iter().map(move |&line| (line, kind))).collect();
    lines.par_sort_unstable();
    let of_product = |run: &[(Line, usize)]| -> Vec<(usize, f64)> {
        let (largest, _) = run[run.len() - 1];
        let by_units = ideal.parcel_prices(demand.product(largest), largest.units);
        let price = |line: Line| {
            by_units
                .as_ref()
                .map_or_else(|| ideal.bound(demand, &[line]), |prices| cheapest_split(line.units, prices))
        };
        run.iter().map(|&(line, kind)| (kind, price(line))).collect()
    };
    let runs = lines.par_chunk_by(|a, b| a.0.product == b.0.product).filter(|_| !watch.is_stopped());
    let mut parts: Vec<(usize, f64)> = runs.flat_map_iter(of_product).collect();
    let baskets = baskets.into_par_iter().filter(|_| !watch.is_stopped());
    parts.par_extend(baskets.map(|kind| (kind, ideal.bound(demand, demand.lines(kind)))));
    parts.par_sort_by_key(|&(kind, _)| kind);

    let of_kind = |parts: &[(usize, f64)]| {
        let kind = parts[0].0;
        let own = parts.iter().map(|part| part.1).sum::<f64>()
            - model.costs.fill(demand.goods_m3(demand.lines(kind)));
        demand.count(kind) * own.min(model.costs.custom_carton.unwrap_or(f64::INFINITY))
    };
    parts.chunk_by(|a, b| a.0 == b.0).map(of_kind).filter(|cost| cost.is_finite()).sum()
}

/// The cheapest full parcels and one last, where `prices[n]` is that of a parcel of `n` units.
fn cheapest_split(units: u32, prices: &[f64]) -> f64 {
    let (units, most) = (units as usize, prices.len() - 1);
    let with_main = |load: usize| {
        let plans = units.saturating_sub(most).div_ceil(load)..=(units - 1) / load;
        plans.map(move |full| full as f64 * prices[load] + prices[units - full * load])
    };
    (1..=most.min(units)).flat_map(with_main).fold(f64::INFINITY, f64::min)
}

struct Ideal<'m> {
    model: &'m Model,
    sizes: Sizes<'m>,
}

impl Ideal<'_> {
    fn rate(&self, carton: &Carton) -> f64 {
        self.model.package(carton).rate.at(self.model.costs.tiers.cheapest())
    }

    /// The lowest price of one parcel, by its units; none where that is not known.
    fn parcel_prices(&self, product: &Product, wanted: u32) -> Option<Vec<f64>> {
        let (costs, room) = (&self.model.costs, self.sizes.largest_room());
        let most = max_load(product, &room, Loading::Block, wanted.into());
        if most > MOST_UNITS || (self.model.rules.loading == Loading::Dense && wanted > 1) {
            return None;
        }
        let mut lowest = vec![f64::INFINITY; most as usize + 1];
        let longest = longest_first(room.sides)[0];
        let rows =
            |axis: usize, across: u64| 1..=most.div_ceil(across).min((longest / product.sides[axis]) as u64);
        for [a, b, c] in
            rows(0, 1).flat_map(|a| rows(1, a).flat_map(move |b| rows(2, a * b).map(move |c| [a, b, c])))
        {
            let side = |axis: usize, count: u64| {
                self.model.rules.walls.around(product.sides[axis] * count as Length)
            };
            if let Some(carton) = self.sizes.covering([side(0, a), side(1, b), side(2, c)], product.upright) {
                let (package, load) = (self.model.package(&carton), (a * b * c).min(most) as usize);
                // A grid with a whole slice to spare is never the cheapest.
                let fewest =
                    [(a - 1) * b * c, a * (b - 1) * c, a * b * (c - 1)].into_iter().max().unwrap_or(0);
                let first = if fewest == 0 { 0 } else { fewest as usize + 1 };
                for (units, lowest) in lowest.iter_mut().enumerate().take(load + 1).skip(first) {
                    let price =
                        package.parcel_price(costs.tiers.cheapest(), product.weight * units as Weight);
                    *lowest = lowest.min(price);
                }
            }
        }
        lowest.truncate(lowest.iter().take_while(|price| price.is_finite()).count());
        Some(lowest).filter(|prices| !prices.is_empty())
    }

    /// A price below that of any parcels for these lines; infinite if a unit fits no carton.
    fn bound(&self, demand: &Demand, lines: &[Line]) -> f64 {
        let room = self.sizes.largest_room();
        let alone = |&line: &Line| {
            self.sizes.holding(demand.product(line)).map_or(f64::INFINITY, |carton| self.rate(&carton))
        };
        let (goods_m3, room_m3) = (demand.goods_m3(lines), cubic_metres(room.sides));
        // A larger carton costs less for its volume, so the fewest and largest are the cheapest.
        let full = (goods_m3 / room_m3).floor();
        let by_volume = full * self.rate_for(room_m3)
            + self.rate_for(goods_m3 - full * room_m3) * f64::from(goods_m3 > full * room_m3);
        let weight: f64 =
            lines.iter().map(|&line| demand.product(line).weight as f64 * f64::from(line.units)).sum();
        let freight =
            self.model.costs.freight.as_ref().map_or(0.0, |freight| freight.lowest_total(weight, goods_m3));
        lines.iter().map(alone).fold(by_volume, f64::max) + freight
    }

    /// The rate of the best-shaped box of this volume, whatever the size limits.
    fn rate_for(&self, m3: f64) -> f64 {
        let side = libm::cbrt(m3) * 1e9;
        let rate = |[long, wide]: [f64; 2]| {
            self.rate(&Carton::plain([long, wide, 1.0 / (long * wide)].map(|share| (share * side) as Length)))
        };
        // The rate is convex in the logarithms of the sides, so a descent finds the best shape.
        let mut shape = [1.26, 0.63];
        let mut lowest = rate(shape);
        for step in [1.3, 1.05, 1.01] {
            let moves = [[step, 1.0], [1.0 / step, 1.0], [1.0, step], [1.0, 1.0 / step]];
            for _ in 0..40 {
                let mut next = moves.iter().map(|by| [shape[0] * by[0], shape[1] * by[1]]);
                let Some(better) = next.find(|&other| rate(other) < lowest) else { break };
                (shape, lowest) = (better, rate(better));
            }
        }
        lowest * (1.0 - 1e-4)
    }
}
