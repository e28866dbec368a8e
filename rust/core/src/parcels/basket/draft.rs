//! A first packing for an order, made one full parcel at a time.

use super::backlog::Backlog;
use super::packer::{Batch, LotId, Packer};
use super::price_list::PriceList;
use crate::geometry::fit::Effort;
use crate::geometry::layout::bulk;

/// How many of the best first tries at a parcel are tried further.
const FINALISTS: usize = 3;
const FEW_REPEATS: u64 = 4;

/// Takes the parcel that is best value, again and again.
pub fn greedy_packing(packer: &mut Packer, price_list: &PriceList, thorough: bool) -> Vec<Batch> {
    let rooms = packer.rooms;
    let volume = price_list.cartons.iter().map(|priced| bulk(rooms[priced.carton].sides)).fold(0.0, f64::max);
    let weight = rooms.iter().map(|room| room.max_weight).max().unwrap_or(0);
    let mut backlog = Backlog::new(&packer.lines);
    let mut packing = Vec::new();
    while let Some(hardest) = backlog.hardest_line() {
        let batch = if packer.budget.is_spent() {
            let carton = price_list.bulk_carton(packer, hardest);
            let hand = backlog.hand(&packer.lines, bulk(rooms[carton].sides), rooms[carton].max_weight);
            let hand = packer.lot_of(&hand);
            fillings_of(packer, price_list, &[carton], hand, 1)[0]
        } else {
            let hand = packer.lot_of(&backlog.hand(&packer.lines, volume, weight));
            best_value_batch(packer, price_list, hand, thorough)
        };
        backlog.take(&packer.lot(batch.lot).lines, batch.repeat);
        packing.push(batch);
    }
    packing
}

fn best_value_batch(packer: &mut Packer, price_list: &PriceList, lot: LotId, thorough: bool) -> Batch {
    let lines = packer.lot(lot).lines.len();
    let mut cartons: Vec<usize> = price_list.openers(packer, lot).map(|priced| priced.carton).collect();
    // The likeliest goes first, in case the budget runs out.
    let likeliest = price_list.bulk_carton(packer, packer.lot(lot).hardest_line());
    cartons.sort_by_key(|&carton| carton != likeliest);
    let quick = fillings_of(packer, price_list, &cartons, lot, 1);
    let mut best = quick[0];
    for effort in [Effort::Quick, Effort::Careful].into_iter().filter(|_| thorough) {
        // Whatever is gained by more care is gained in every repeat.
        if (effort == Effort::Quick || best.repeat > FEW_REPEATS) && !packer.budget.is_spent() {
            let finalists: Vec<usize> = quick.iter().take(FINALISTS).map(|batch| batch.carton).collect();
            best = fillings_of(packer, price_list, &finalists, lot, effort.tries(lines))[0];
        }
    }
    best
}

/// Full parcels of cartons that take the lot's first line, the best value first.
pub fn fillings_of(
    packer: &mut Packer,
    price_list: &PriceList,
    cartons: &[usize],
    lot: LotId,
    tries: usize,
) -> Vec<Batch> {
    let first_weight = packer.lines[packer.lot(lot).hardest_line()].product.weight;
    let mut batches = Vec::new();
    for &carton in cartons {
        if packer.budget.is_spent() && !batches.is_empty() {
            break;
        }
        let full = packer.filling(carton, lot, packer.rooms[carton].max_weight, tries);
        let thrifty = price_list.thrifty_weight(carton, packer.lot(full).weight);
        let lighter = thrifty
            .filter(|&weight| weight >= first_weight)
            .map(|weight| packer.filling(carton, lot, weight, tries));
        for part in std::iter::once(full).chain(lighter) {
            batches.push(Batch { carton, lot: part, repeat: packer.lot(lot).times(packer.lot(part)) });
        }
    }
    sort_by_value(packer, price_list, &mut batches);
    batches
}

pub fn sort_by_value(packer: &Packer, price_list: &PriceList, batches: &mut [Batch]) {
    let dearness = |batch: &Batch| price_list.dearness(packer, batch);
    batches.sort_by(|a, b| dearness(a).total_cmp(&dearness(b)));
}
