//! Chooses an order's parcels: a greedy plan first, then branch and bound on its dearest parts.

use super::fit::Effort;
use super::packer::{Load, LotId, Packer};
use super::tariff::Tariff;

pub type Plan = Vec<Load>;

/// A lot with at most this many distinct parts is split in every possible way.
const FEW_PARTS: u64 = 32;
/// A plan of at most this many parcels is searched as a whole, and a longer one this many at a time.
const WINDOW: u64 = 4;
const MOST_WINDOWS: usize = 8;
/// A saving smaller than this share is float noise.
const SAVING: f64 = 1.0 - 1e-12;

/// The cheapest plan found. With `earlier` plans for other prices to start from, it searches less.
pub fn cheapest_plan(packer: &mut Packer, tariff: &Tariff, earlier: &[Plan], thorough: bool) -> Plan {
    let order = packer.whole_order();
    let mut search = Search { packer, tariff, effort: Effort::Quick, branches_left: 0 };
    if !thorough {
        return search.greedy_plan(order, |_| 1);
    }
    let cheapest_earlier = earlier.iter().min_by(|a, b| search.cost(a).total_cmp(&search.cost(b)));
    let mut plan = match cheapest_earlier {
        Some(plan) if parcels(plan) <= WINDOW => plan.clone(),
        _ => search.first_plan(order),
    };
    if let Some(known) = cheapest_earlier.filter(|known| search.cost(known) < search.cost(&plan)) {
        plan.clone_from(known);
    }
    search.improve(&mut plan);
    if earlier.is_empty() {
        search.effort = Effort::Careful;
        search.improve(&mut plan);
        search.insist_on_one_parcel(order, &mut plan);
    }
    merge_equal_loads(plan)
}

struct Search<'a, 'rooms> {
    packer: &'a mut Packer<'rooms>,
    tariff: &'a Tariff<'a>,
    effort: Effort,
    branches_left: usize,
}

impl Search<'_, '_> {
    fn cost(&self, loads: &[Load]) -> f64 {
        self.tariff.cost(self.packer, loads)
    }

    fn first_plan(&mut self, order: LotId) -> Plan {
        match self.one_parcel(order, f64::INFINITY) {
            Some(load) => vec![load],
            None => self.greedy_plan(order, |items| Effort::Quick.tries(items)),
        }
    }

    /// Takes the parcel that is best value, again and again.
    fn greedy_plan(&mut self, order: LotId, tries: impl Fn(usize) -> usize) -> Plan {
        let mut plan = Vec::new();
        let mut rest = Some(order);
        while let Some(lot) = rest {
            let tries = tries(self.packer.lot(lot).items().count());
            let load = self.fillings(lot, f64::INFINITY, tries)[0];
            rest = self.packer.rest(lot, load.lot, load.repeat);
            plan.push(load);
        }
        plan
    }

    /// Repacks the parcels that are worst value, a few at a time.
    fn improve(&mut self, plan: &mut Plan) {
        let mut repacked = Vec::new();
        if parcels(plan) > WINDOW {
            plan.sort_by(|a, b| {
                self.tariff.dearness(self.packer, a).total_cmp(&self.tariff.dearness(self.packer, b))
            });
        }
        for _ in 0..MOST_WINDOWS {
            let mut window = Vec::new();
            while parcels(&window) < WINDOW
                && let Some(mut last) = plan.pop()
            {
                let taken = last.repeat.min(WINDOW - parcels(&window));
                window.push(Load { repeat: taken, ..last });
                last.repeat -= taken;
                plan.extend((last.repeat > 0).then_some(last));
            }
            if window.is_empty() {
                break;
            }
            let units_of = |item: usize| {
                window.iter().map(|load| self.packer.lot(load.lot).units[item] * load.repeat).sum()
            };
            let lot = self.packer.lot_of(&(0..self.packer.items.len()).map(units_of).collect::<Vec<u64>>());
            self.branches_left = if self.effort == Effort::Quick { 24 } else { 8 };
            repacked.extend(self.cheaper_plan(lot, self.cost(&window)).unwrap_or(window));
        }
        plan.extend(repacked);
    }

    /// A missed fit is worst when no carton at all seems to take the order, so that gets the most search.
    fn insist_on_one_parcel(&mut self, order: LotId, plan: &mut Plan) {
        let cartons = || self.tariff.offers.iter().map(|offer| offer.carton);
        if parcels(plan) == 1 || cartons().any(|carton| self.packer.holds(carton, order, Effort::Quick)) {
            return;
        }
        let cost = self.cost(plan);
        let is_hopeful = |&carton: &usize| {
            self.packer.may_hold(carton, order) && self.tariff.price(self.packer, carton, order) <= cost
        };
        let hopeful: Vec<usize> = cartons().filter(is_hopeful).collect();
        for (index, &carton) in hopeful.iter().enumerate() {
            let has_larger =
                hopeful[index + 1..].iter().any(|&other| self.packer.is_inside(carton, other, order));
            if !has_larger && self.packer.holds(carton, order, Effort::Utmost) {
                self.effort = Effort::Utmost;
                *plan = self.one_parcel(order, f64::INFINITY).into_iter().collect();
                return;
            }
        }
    }

    /// The cheapest plan found for the lot that costs less than `limit`.
    fn cheaper_plan(&mut self, lot: LotId, mut limit: f64) -> Option<Plan> {
        let mut best = self.one_parcel(lot, limit).map(|load| vec![load]);
        limit = best.as_ref().map_or(limit, |plan| self.cost(plan));
        if self.tariff.split_floor(self.packer, lot) >= limit * SAVING {
            return best;
        }
        let mut consider = |search: &mut Self, first: Load, limit: &mut f64| {
            let Some(rest) = search.packer.rest(lot, first.lot, first.repeat) else {
                if search.cost(&[first]) < *limit * SAVING {
                    (*limit, best) = (search.cost(&[first]), Some(vec![first]));
                }
                return;
            };
            let budget = *limit * SAVING - search.cost(&[first]);
            if search.tariff.floor(search.packer, rest) < budget
                && let Some(mut plan) = search.cheaper_plan(rest, budget)
            {
                plan.push(first);
                (*limit, best) = (search.cost(&plan), Some(plan));
            }
        };
        if let Some(parts) = self.few_parts(lot) {
            for (part, rest) in parts {
                if let Some(first) = self.one_parcel(part, limit - self.tariff.floor(self.packer, rest)) {
                    consider(self, first, &mut limit);
                }
            }
        } else if self.branches_left > 0 {
            self.branches_left -= 1;
            let tries = self.effort.tries(self.packer.lot(lot).items().count());
            for first in self.fillings(lot, limit, tries) {
                consider(self, first, &mut limit);
            }
        }
        best
    }

    /// The cheapest carton found to hold the whole lot for less than `limit`.
    fn one_parcel(&mut self, lot: LotId, mut limit: f64) -> Option<Load> {
        let mut best = None;
        for offer in &self.tariff.offers {
            if offer.base >= limit * SAVING {
                break;
            }
            if self.packer.may_hold(offer.carton, lot) {
                let price = self.tariff.price(self.packer, offer.carton, lot);
                if price < limit * SAVING && self.packer.holds(offer.carton, lot, self.effort) {
                    (limit, best) = (price, Some(Load { carton: offer.carton, lot, repeat: 1 }));
                }
            }
        }
        best
    }

    /// Each way to cut a small lot in two, the part with a unit of its first item first.
    fn few_parts(&mut self, lot: LotId) -> Option<Vec<(LotId, LotId)>> {
        let all = self.packer.lot(lot).units.clone();
        let first = self.packer.lot(lot).items().next()?;
        let count = all.iter().try_fold(1_u64, |count, &units| {
            Some(count.saturating_mul(units.saturating_add(1))).filter(|&count| count <= FEW_PARTS)
        })?;
        // Many equal units have few parts but very many ways to combine them.
        if all.iter().sum::<u64>() > 8 {
            return None;
        }
        let mut units = all.to_vec();
        let mut parts = Vec::new();
        for _ in 1..count {
            let digit = units.iter().rposition(|&units| units > 0)?;
            units[digit] -= 1;
            units[digit + 1..].copy_from_slice(&all[digit + 1..]);
            if units[first] == 0 {
                break;
            }
            let part = self.packer.lot_of(&units);
            parts.push((part, self.packer.rest(lot, part, 1)?));
        }
        Some(parts)
    }

    /// Full parcels that could start a plan below `limit`, the best value first.
    fn fillings(&mut self, lot: LotId, limit: f64, tries: usize) -> Vec<Load> {
        let is_hopeful = |offer: &&_| {
            limit.is_infinite() || self.tariff.split_floor_with(self.packer, lot, offer) < limit * SAVING
        };
        let cartons: Vec<usize> =
            self.tariff.openers(self.packer, lot).filter(is_hopeful).map(|offer| offer.carton).collect();
        let lightest =
            self.packer.lot(lot).items().next().map_or(0, |item| self.packer.items[item].product.weight);
        let mut loads = Vec::new();
        for carton in cartons {
            let full = self.packer.rooms[carton].max_weight;
            let part = self.packer.filling(carton, lot, full, tries);
            let thrifty = self.tariff.thrifty_weight(carton, self.packer.lot(part).weight);
            let lighter = thrifty
                .filter(|&weight| weight >= lightest)
                .map(|weight| self.packer.filling(carton, lot, weight, tries));
            for part in [Some(part), lighter].into_iter().flatten() {
                let pairs = self.packer.lot(lot).units.iter().zip(self.packer.lot(part).units.iter());
                let repeat = pairs.filter_map(|(all, &part)| all.checked_div(part)).min().unwrap_or(1);
                // The last few are left to the search, which may finish them off better.
                let repeat = if limit.is_finite() { repeat.saturating_sub(1).max(1) } else { repeat };
                loads.push(Load { carton, lot: part, repeat });
            }
        }
        loads.sort_by(|a, b| {
            self.tariff.dearness(self.packer, a).total_cmp(&self.tariff.dearness(self.packer, b))
        });
        loads
    }
}

fn parcels(plan: &[Load]) -> u64 {
    plan.iter().map(|load| load.repeat).sum()
}

fn merge_equal_loads(mut plan: Plan) -> Plan {
    plan.sort_unstable();
    plan.dedup_by(|next, kept| {
        let is_equal = (next.carton, next.lot) == (kept.carton, kept.lot);
        kept.repeat += if is_equal { next.repeat } else { 0 };
        is_equal
    });
    plan
}
