//! A first plan for an order, made one full parcel at a time.

use super::backlog::Backlog;
use super::packer::{Load, LotId, Packer};
use super::price_list::PriceList;
use crate::geometry::fit::Effort;
use crate::geometry::layout::bulk;

/// How many of the best first tries at a parcel are tried further.
const FINALISTS: usize = 3;
const FEW_REPEATS: u64 = 4;

/// Takes the parcel that is best value, again and again.
pub fn greedy_plan(packer: &mut Packer, price_list: &PriceList, thorough: bool) -> Vec<Load> {
    let rooms = packer.rooms;
    let volume = price_list.offers.iter().map(|offer| bulk(rooms[offer.carton].sides)).fold(0.0, f64::max);
    let weight = rooms.iter().map(|room| room.max_weight).max().unwrap_or(0);
    let mut backlog = Backlog::new(&packer.items);
    let mut plan = Vec::new();
    while let Some(hardest) = backlog.hardest_item() {
        let load = if packer.budget.is_spent() {
            let carton = price_list.bulk_carton(packer, hardest);
            let hand = backlog.hand(&packer.items, bulk(rooms[carton].sides), rooms[carton].max_weight);
            let hand = packer.lot_of(&hand);
            fillings_of(packer, price_list, &[carton], hand, 1)[0]
        } else {
            let hand = packer.lot_of(&backlog.hand(&packer.items, volume, weight));
            best_value_load(packer, price_list, hand, thorough)
        };
        backlog.take(&packer.lot(load.lot).portions, load.repeat);
        plan.push(load);
    }
    plan
}

fn best_value_load(packer: &mut Packer, price_list: &PriceList, lot: LotId, thorough: bool) -> Load {
    let items = packer.lot(lot).portions.len();
    let mut cartons: Vec<usize> = price_list.openers(packer, lot).map(|offer| offer.carton).collect();
    // The likeliest goes first, in case the budget runs out.
    let likeliest = price_list.bulk_carton(packer, packer.lot(lot).first_item());
    cartons.sort_by_key(|&carton| carton != likeliest);
    let quick = fillings_of(packer, price_list, &cartons, lot, 1);
    let mut best = quick[0];
    for effort in [Effort::Quick, Effort::Careful].into_iter().filter(|_| thorough) {
        // Whatever is gained by more care is gained in every repeat.
        if (effort == Effort::Quick || best.repeat > FEW_REPEATS) && !packer.budget.is_spent() {
            let finalists: Vec<usize> = quick.iter().take(FINALISTS).map(|load| load.carton).collect();
            best = fillings_of(packer, price_list, &finalists, lot, effort.tries(items))[0];
        }
    }
    best
}

/// Full parcels of cartons that take the lot's first item, the best value first.
pub fn fillings_of(
    packer: &mut Packer,
    price_list: &PriceList,
    cartons: &[usize],
    lot: LotId,
    tries: usize,
) -> Vec<Load> {
    let first_weight = packer.items[packer.lot(lot).first_item()].product.weight;
    let mut loads = Vec::new();
    for &carton in cartons {
        if packer.budget.is_spent() && !loads.is_empty() {
            break;
        }
        let full = packer.filling(carton, lot, packer.rooms[carton].max_weight, tries);
        let thrifty = price_list.thrifty_weight(carton, packer.lot(full).weight);
        let lighter = thrifty
            .filter(|&weight| weight >= first_weight)
            .map(|weight| packer.filling(carton, lot, weight, tries));
        for part in std::iter::once(full).chain(lighter) {
            loads.push(Load { carton, lot: part, repeat: packer.lot(lot).times(packer.lot(part)) });
        }
    }
    sort_by_value(packer, price_list, &mut loads);
    loads
}

pub fn sort_by_value(packer: &Packer, price_list: &PriceList, loads: &mut [Load]) {
    let dearness = |load: &Load| price_list.dearness(packer, load);
    loads.sort_by(|a, b| dearness(a).total_cmp(&dearness(b)));
}
