//! Chooses an order's parcels: a greedy plan first, then branch and bound on its dearest parts.

use super::draft::{fillings_of, greedy_plan, sort_by_value};
use super::lot::{LotLine, gathered};
use super::packer::{Load, LotId, Packer};
use super::price_list::{PriceList, PricedCarton};
use crate::geometry::budget::Budget;
use crate::geometry::fit::Effort;

pub type Packing = Vec<Load>;

/// A lot with at most this many distinct parts is split in every possible way.
const FEW_PARTS: u64 = 32;
/// A plan of at most this many parcels is searched as a whole, and a longer one this many at a time.
const WINDOW: u64 = 4;
const MOST_WINDOWS: usize = 8;
/// How many lots the search of one window may start a new parcel for.
const QUICK_BRANCHES: usize = 24;
const CAREFUL_BRANCHES: usize = 8;
/// The most units in an order or lot that counts as small.
const SMALL_ORDER: u64 = 9;
/// A saving smaller than this share is float noise.
const SAVING: f64 = 1.0 - 1e-12;

/// Each stage has a budget of its own, so that a hard early one cannot starve the others.
const STAGE_WORK: usize = 5_000_000;
const INSISTING_WORK: usize = 24_000_000;

/// One valid plan, with no search.
pub fn hasty_plan(packer: &mut Packer, price_list: &PriceList) -> Packing {
    packer.budget = Budget::new(STAGE_WORK);
    greedy_plan(packer, price_list, false)
}

/// The cheapest plan found from scratch.
pub fn cheapest_plan(packer: &mut Packer, price_list: &PriceList) -> Packing {
    let order = packer.whole_order();
    let mut search = Search::new(packer, price_list);
    search.begin_stage(Effort::Quick, STAGE_WORK);
    let whole = search.one_parcel(order, f64::INFINITY);
    search.begin_stage(Effort::Quick, STAGE_WORK);
    let mut plan = whole.map_or_else(|| greedy_plan(search.packer, price_list, true), |load| vec![load]);
    for effort in [Effort::Quick, Effort::Careful] {
        search.begin_stage(effort, STAGE_WORK);
        search.improve(&mut plan);
    }
    search.begin_stage(Effort::Persistent, INSISTING_WORK);
    search.insist_on_one_parcel(order, &mut plan);
    merge_equal_loads(plan)
}

/// The cheapest plan found by a short search from plans for other prices, within the packer's budget.
pub fn adapted_plan(packer: &mut Packer, price_list: &PriceList, earlier: &[Packing]) -> Packing {
    let mut search = Search::new(packer, price_list);
    let cheapest = earlier.iter().min_by(|a, b| search.cost(a).total_cmp(&search.cost(b)));
    let mut plan = cheapest.expect("there is an earlier plan").clone();
    if parcels(&plan) > WINDOW {
        let fresh = greedy_plan(search.packer, price_list, true);
        if search.cost(&fresh) <= search.cost(&plan) {
            plan = fresh;
        }
    }
    search.improve(&mut plan);
    merge_equal_loads(plan)
}

struct Search<'a, 'rooms> {
    packer: &'a mut Packer<'rooms>,
    price_list: &'a PriceList<'a>,
    effort: Effort,
    branches_left: usize,
}

impl<'a, 'rooms> Search<'a, 'rooms> {
    fn new(packer: &'a mut Packer<'rooms>, price_list: &'a PriceList<'a>) -> Self {
        Self { packer, price_list, effort: Effort::Quick, branches_left: 0 }
    }

    fn begin_stage(&mut self, effort: Effort, work: usize) {
        (self.effort, self.packer.budget) = (effort, Budget::new(work));
    }

    fn cost(&self, loads: &[Load]) -> f64 {
        self.price_list.cost(self.packer, loads)
    }

    /// Repacks the parcels that are worst value, a few at a time.
    fn improve(&mut self, plan: &mut Packing) {
        sort_by_value(self.packer, self.price_list, plan);
        let mut repacked = Vec::new();
        for _ in 0..MOST_WINDOWS {
            let window = pop_window(plan);
            if window.is_empty() {
                break;
            }
            // Other windows of the same parcels would come out the same.
            let mut times = 1;
            if let ([only], Some(last)) = (&window[..], plan.last_mut())
                && (only.carton, only.lot) == (last.carton, last.lot)
            {
                times += (last.repeat - 1) / WINDOW;
                last.repeat -= (times - 1) * WINDOW;
            }
            let lot = self.packer.lot_in(&window);
            self.branches_left = if self.effort == Effort::Quick { QUICK_BRANCHES } else { CAREFUL_BRANCHES };
            let loads = self.cheaper_plan(lot, self.cost(&window)).unwrap_or(window);
            repacked.extend(loads.into_iter().map(|load| Load { repeat: load.repeat * times, ..load }));
        }
        plan.extend(repacked);
    }

    /// Looks harder for one parcel that is no dearer than the plan. A missed fit shows most in a small
    /// order, and in one that no carton at all seems to take.
    fn insist_on_one_parcel(&mut self, order: LotId, plan: &mut Packing) {
        if self.packer.lot(order).units() <= SMALL_ORDER
            && let Some(load) = self.one_parcel(order, self.cost(plan))
        {
            *plan = vec![load];
        }
        let cartons = || self.price_list.offers.iter().map(|offer| offer.carton);
        if parcels(plan) == 1 || cartons().any(|carton| self.packer.holds(carton, order, Effort::Quick)) {
            return;
        }
        let cost = self.cost(plan);
        let is_hopeful = |&carton: &usize| {
            self.packer.may_hold(carton, order) && self.price_list.price(self.packer, carton, order) <= cost
        };
        let hopeful: Vec<usize> = cartons().filter(is_hopeful).collect();
        for (index, &carton) in hopeful.iter().enumerate() {
            let has_larger =
                hopeful[index + 1..].iter().any(|&other| self.packer.is_inside(carton, other, order));
            if !has_larger && self.packer.holds(carton, order, Effort::Utmost) {
                self.effort = Effort::Utmost;
                let found = Load { carton, lot: order, repeat: 1 };
                *plan = vec![self.one_parcel(order, self.cost(&[found])).unwrap_or(found)];
                return;
            }
        }
    }

    /// The cheapest plan found for the lot that costs less than `limit`.
    fn cheaper_plan(&mut self, lot: LotId, limit: f64) -> Option<Packing> {
        let mut best = self.one_parcel(lot, limit).map(|load| vec![load]);
        let to_beat =
            |search: &Self, best: &Option<Packing>| best.as_ref().map_or(limit, |plan| search.cost(plan));
        if self.packer.budget.is_spent()
            || self.price_list.split_floor(self.packer, lot) >= to_beat(self, &best) * SAVING
        {
            return best;
        }
        if let Some(parts) = self.few_parts(lot) {
            for (part, rest) in parts {
                let limit = to_beat(self, &best);
                let first = self.one_parcel(part, limit - self.price_list.floor(self.packer, rest));
                best = first.and_then(|first| self.plan_starting_with(first, lot, limit)).or(best);
            }
        } else if self.branches_left > 0 {
            self.branches_left -= 1;
            for first in self.hopeful_fillings(lot, to_beat(self, &best)) {
                best = self.plan_starting_with(first, lot, to_beat(self, &best)).or(best);
            }
        }
        best
    }

    fn plan_starting_with(&mut self, first: Load, lot: LotId, limit: f64) -> Option<Packing> {
        let budget = limit * SAVING - self.cost(&[first]);
        let mut plan = match self.packer.rest(lot, first.lot, first.repeat) {
            None if budget > 0.0 => Vec::new(),
            Some(rest) if self.price_list.floor(self.packer, rest) < budget => {
                self.cheaper_plan(rest, budget)?
            }
            _ => return None,
        };
        plan.push(first);
        Some(plan)
    }

    /// The cheapest carton found to hold the whole lot for less than `limit`.
    fn one_parcel(&mut self, lot: LotId, mut limit: f64) -> Option<Load> {
        let mut best = None;
        for offer in &self.price_list.offers {
            if offer.base >= limit * SAVING {
                break;
            }
            if self.packer.may_hold(offer.carton, lot) {
                let price = self.price_list.price(self.packer, offer.carton, lot);
                if price < limit * SAVING && self.packer.holds(offer.carton, lot, self.effort) {
                    (limit, best) = (price, Some(Load { carton: offer.carton, lot, repeat: 1 }));
                }
            }
        }
        best
    }

    /// Each way to cut a small lot in two, the part with a unit of its first item first.
    fn few_parts(&mut self, lot: LotId) -> Option<Vec<(LotId, LotId)>> {
        let all = self.packer.lot(lot).portions.clone();
        let count = all.iter().try_fold(1_u64, |count, portion| {
            Some(count.saturating_mul(portion.units.saturating_add(1))).filter(|&count| count <= FEW_PARTS)
        })?;
        // Many equal units have few parts but very many ways to combine them.
        if self.packer.lot(lot).units() > SMALL_ORDER {
            return None;
        }
        let mut portions: Vec<LotLine> = all.to_vec();
        let mut parts = Vec::new();
        for _ in 1..count {
            let digit = portions.iter().rposition(|portion| portion.units > 0)?;
            portions[digit].units -= 1;
            portions[digit + 1..].copy_from_slice(&all[digit + 1..]);
            if portions[0].units == 0 {
                break;
            }
            let part = self.packer.lot_of(&gathered(portions.iter().copied()));
            parts.push((part, self.packer.rest(lot, part, 1)?));
        }
        Some(parts)
    }

    /// Full parcels that may start a plan for less than `limit`, the best value first.
    fn hopeful_fillings(&mut self, lot: LotId, limit: f64) -> Vec<Load> {
        let is_hopeful = |offer: &&PricedCarton| {
            self.price_list.split_floor_with(self.packer, lot, offer) < limit * SAVING
        };
        let cartons: Vec<usize> =
            self.price_list.openers(self.packer, lot).filter(is_hopeful).map(|offer| offer.carton).collect();
        let tries = self.effort.tries(self.packer.lot(lot).portions.len());
        let mut loads = fillings_of(self.packer, self.price_list, &cartons, lot, tries);
        // The last one is kept back, since the search may find a better way to finish.
        loads.iter_mut().for_each(|load| load.repeat = (load.repeat - 1).max(1));
        loads
    }
}

/// Takes the last parcels off a plan, as many as are searched together.
fn pop_window(plan: &mut Packing) -> Packing {
    let mut window = Vec::new();
    while parcels(&window) < WINDOW
        && let Some(last) = plan.pop()
    {
        let taken = last.repeat.min(WINDOW - parcels(&window));
        window.push(Load { repeat: taken, ..last });
        plan.extend((last.repeat > taken).then_some(Load { repeat: last.repeat - taken, ..last }));
    }
    window
}

fn parcels(plan: &[Load]) -> u64 {
    plan.iter().map(|load| load.repeat).sum()
}

fn merge_equal_loads(mut plan: Packing) -> Packing {
    plan.sort_unstable();
    plan.dedup_by(|next, kept| {
        let is_equal = (next.carton, next.lot) == (kept.carton, kept.lot);
        kept.repeat += if is_equal { next.repeat } else { 0 };
        is_equal
    });
    plan
}
