//! A first plan for an order, made one full parcel at a time.

use super::backlog::Backlog;
use super::fit::Effort;
use super::layout::bulk;
use super::packer::{Load, LotId, Packer};
use super::tariff::Tariff;

/// How many of the best first tries at a parcel are tried further.
const FINALISTS: usize = 3;
const FEW_REPEATS: u64 = 4;

/// Takes the parcel that is best value, again and again.
pub fn greedy_plan(packer: &mut Packer, tariff: &Tariff, thorough: bool) -> Vec<Load> {
    let rooms = packer.rooms;
    let volume = tariff.offers.iter().map(|offer| bulk(rooms[offer.carton].sides)).fold(0.0, f64::max);
    let weight = rooms.iter().map(|room| room.max_weight).max().unwrap_or(0);
    let mut backlog = Backlog::new(&packer.items);
    let mut plan = Vec::new();
    while let Some(hardest) = backlog.hardest_item() {
        let load = if packer.budget.is_spent() {
            let carton = tariff.bulk_carton(packer, hardest);
            let hand = backlog.hand(&packer.items, bulk(rooms[carton].sides), rooms[carton].max_weight);
            let hand = packer.lot_of(&hand);
            fillings_of(packer, tariff, &[carton], hand, 1)[0]
        } else {
            let hand = packer.lot_of(&backlog.hand(&packer.items, volume, weight));
            best_value_load(packer, tariff, hand, thorough)
        };
        backlog.take(&packer.lot(load.lot).portions, load.repeat);
        plan.push(load);
    }
    plan
}

fn best_value_load(packer: &mut Packer, tariff: &Tariff, lot: LotId, thorough: bool) -> Load {
    let items = packer.lot(lot).portions.len();
    let mut cartons: Vec<usize> = tariff.openers(packer, lot).map(|offer| offer.carton).collect();
    // The likeliest goes first, in case the budget runs out.
    let likeliest = tariff.bulk_carton(packer, packer.lot(lot).first_item());
    cartons.sort_by_key(|&carton| carton != likeliest);
    let quick = fillings_of(packer, tariff, &cartons, lot, 1);
    let mut best = quick[0];
    for effort in [Effort::Quick, Effort::Careful].into_iter().filter(|_| thorough) {
        // Whatever is gained by more care is gained in every repeat.
        if (effort == Effort::Quick || best.repeat > FEW_REPEATS) && !packer.budget.is_spent() {
            let finalists: Vec<usize> = quick.iter().take(FINALISTS).map(|load| load.carton).collect();
            best = fillings_of(packer, tariff, &finalists, lot, effort.tries(items))[0];
        }
    }
    best
}

/// Full parcels of cartons that take the lot's first item, the best value first.
pub fn fillings_of(
    packer: &mut Packer,
    tariff: &Tariff,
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
        let thrifty = tariff.thrifty_weight(carton, packer.lot(full).weight);
        let lighter = thrifty
            .filter(|&weight| weight >= first_weight)
            .map(|weight| packer.filling(carton, lot, weight, tries));
        for part in std::iter::once(full).chain(lighter) {
            loads.push(Load { carton, lot: part, repeat: packer.lot(lot).times(packer.lot(part)) });
        }
    }
    sort_by_value(packer, tariff, &mut loads);
    loads
}

pub fn sort_by_value(packer: &Packer, tariff: &Tariff, loads: &mut [Load]) {
    let dearness = |load: &Load| tariff.dearness(packer, load);
    loads.sort_by(|a, b| dearness(a).total_cmp(&dearness(b)));
}
