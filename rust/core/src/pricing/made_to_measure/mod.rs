//! What the orders would cost if each had its own ideal cartons at the cheapest tier.
//!
//! It is exact for orders of one product under block loading. Elsewhere the ideal carton is not known,
//! so the goods are taken to fill theirs completely, which errs toward a lower figure.

mod ideal;

use rayon::prelude::*;

use crate::budget::Watch;
use crate::model::Model;
use crate::model::demand::{Demand, Line};

use super::own_boxes::own_boxes;
use super::{ParcelGroup, price};
use ideal::Ideal;

/// The cost of the orders that can ship with designed cartons.
pub fn cost(model: &Model, whole: &Demand, watch: &Watch) -> f64 {
    let demand = &*model.without_own_boxes(whole);
    let ideal = Ideal::new(model);
    let is_basket = |&kind: &usize| model.rules.is_basket(demand.lines(kind));
    let (baskets, apart): (Vec<usize>, Vec<usize>) = demand.kinds().partition(is_basket);

    let mut lines: Vec<(Line, usize)> =
        apart.iter().flat_map(|&kind| demand.lines(kind).iter().map(move |&line| (line, kind))).collect();
    lines.par_sort_unstable();
    let of_product = |run: &[(Line, usize)]| -> Vec<(usize, f64)> {
        let (largest, _) = run[run.len() - 1];
        let by_units = ideal.parcel_prices(demand, largest);
        let price = |line: Line| {
            by_units
                .as_ref()
                .map_or_else(|| ideal.when_full(demand, &[line]), |prices| cheapest_split(line.units, prices))
        };
        run.iter().map(|&(line, kind)| (kind, price(line))).collect()
    };
    let runs = lines.par_chunk_by(|a, b| a.0.product == b.0.product).filter(|_| !watch.is_stopped());
    let mut parts: Vec<(usize, f64)> = runs.flat_map_iter(of_product).collect();
    let baskets = baskets.into_par_iter().filter(|_| !watch.is_stopped());
    parts.par_extend(baskets.map(|kind| (kind, ideal.when_full(demand, demand.lines(kind)))));
    parts.par_sort_by_key(|&(kind, _)| kind);

    let of_kind = |parts: &[(usize, f64)]| {
        let (kind, lines) = (parts[0].0, demand.lines(parts[0].0));
        let (goods_m3, packed) = (demand.goods_m3(lines), parts.iter().map(|part| part.1).sum::<f64>());
        let lowest = packed.min(model.custom_price(demand, lines)) - model.costs.fill(goods_m3);
        let sent_alone = |boxes: ParcelGroup| boxes.repeat as f64 * (boxes.freight + model.costs.per_parcel);
        demand.count(kind)
            * own_boxes(model, whole, kind).map(sent_alone).fold(lowest, |sum, more| sum + more)
    };
    let packed: f64 = parts.chunk_by(|a, b| a.0 == b.0).map(of_kind).filter(|cost| cost.is_finite()).sum();
    packed + cost_without_packing(model, whole, demand)
}

/// The cost of the kinds that own boxes leave nothing of to pack. No suite changes it.
fn cost_without_packing(model: &Model, whole: &Demand, packed: &Demand) -> f64 {
    let mut unpacked = whole.without_orders();
    for kind in whole.kinds().filter(|&kind| packed.count(kind) == 0.0) {
        unpacked.push(whole.lines(kind).iter().copied(), whole.count(kind));
    }
    price(model, &unpacked, &[], &Watch::default()).bill.total()
}

/// The cheapest equal parcels, of any load, and one last, where `prices[n]` is that of a parcel of `n` units.
fn cheapest_split(units: u32, prices: &[f64]) -> f64 {
    let (units, most) = (units as usize, prices.len() - 1);
    let with_main = |load: usize| {
        let plans = units.saturating_sub(most).div_ceil(load)..=(units - 1) / load;
        plans.map(move |full| full as f64 * prices[load] + prices[units - full * load])
    };
    (1..=most.min(units)).flat_map(with_main).fold(f64::INFINITY, f64::min)
}
