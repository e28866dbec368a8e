//! The plans of sixteen orders at a time, given each carton's max load and choosing price.

use crate::model::Split;

use super::lanes::Lanes;
use super::recount::Slot;
use super::table::{NEVER, Rows, Table};

/// What the choice of plans knows about a carton.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Terms {
    /// Cartons are tried in this order: by price with the freight of an empty parcel, or by volume if greedy.
    pub rank: f32,
    /// The choosing price. It may be below the true one, to draw parcels toward a tier.
    pub price: f32,
}

/// One carton that is worth trying for a product.
#[derive(Clone, Copy, Default)]
pub struct Offer {
    pub slot: f32,
    pub load: f32,
    pub per_load: f32,
    pub terms: Terms,
}

/// Cartons are given by slot; the slot after the last means that the order is unboxed the suite.
#[derive(Clone, Copy)]
pub struct Choice<V> {
    pub main: V,
    pub full: V,
    pub last: V,
    /// Freight, or the custom carton's price.
    pub extra: V,
    cost: V,
}

/// One unit of the goods in each lane.
#[derive(Clone, Copy)]
pub struct Unit<V> {
    pub weight_steps: V,
    pub fill_credit: V,
}

impl<V: Lanes> Choice<V> {
    #[inline(always)]
    pub fn unboxed(slot: f32) -> Self {
        let (slot, zero) = (V::splat(slot), V::splat(0.0));
        Self { main: slot, full: zero, last: slot, extra: zero, cost: V::splat(NEVER) }
    }

    #[inline(always)]
    fn take<const EXTRAS: bool>(&mut self, better: V::Mask, other: &Self) {
        self.main = V::select(better, other.main, self.main);
        self.full = V::select(better, other.full, self.full);
        self.last = V::select(better, other.last, self.last);
        self.cost = V::select(better, other.cost, self.cost);
        if EXTRAS {
            self.extra = V::select(better, other.extra, self.extra);
        }
    }

    /// Lets each order leave the suite where that is cheaper.
    #[inline(always)]
    pub fn or_custom(mut self, table: &Table, unboxed: f32, units: V, unit: Unit<V>) -> Self {
        if let Some(price) = table.custom_price {
            let cost = V::splat(price) + units * unit.fill_credit;
            self.take::<true>(cost.lt(self.cost), &Self { extra: cost, cost, ..Self::unboxed(unboxed) });
        }
        self
    }

    /// Tries one more carton for orders of a single unit. Cartons must come in falling rank.
    #[inline(always)]
    pub fn offer_single<const EXTRAS: bool>(
        &mut self,
        table: &Table,
        (index, slot): (usize, &Slot),
        load: V,
        unit: Unit<V>,
    ) {
        let mut option = Self { last: V::splat(index as f32), cost: V::splat(slot.terms.price), ..*self };
        let mut better = V::splat(0.0).lt(load);
        if EXTRAS && table.weight_grid.is_some() {
            option.extra = slot.charges.for_goods(unit.weight_steps);
            option.cost = option.cost + option.extra;
            if table.split == Split::Cheapest {
                better = V::select(better, option.cost, V::splat(NEVER)).lt(self.cost);
            }
        }
        self.take::<EXTRAS>(better, &option);
    }

    /// The best plans for one product. Offers come in rising rank and load.
    #[inline(always)]
    pub fn among<const EXTRAS: bool>(
        table: &Table,
        slots: &[Slot],
        offers: &[Offer],
        unboxed: f32,
        rows: &Rows,
        unit: Unit<V>,
    ) -> Self {
        let units = V::load(&rows.units);
        let charged = (EXTRAS && table.weight_grid.is_some()).then_some(slots);
        let best = match (table.split, charged) {
            (Split::Cheapest, None) => Self::cheapest(offers, unboxed, units),
            (Split::Cheapest, Some(slots)) => {
                Self::cheapest_with_freight(slots, offers, unboxed, units, unit)
            }
            (Split::Greedy, _) => Self::greedy::<EXTRAS>(charged, offers, unboxed, units, unit),
        };
        if EXTRAS { best.or_custom(table, unboxed, units, unit) } else { best }
    }

    /// Counts of full parcels are negative until the end, so that `floor` rounds them up.
    #[inline(always)]
    fn cheapest(offers: &[Offer], unboxed: f32, units: V) -> Self {
        let (zero, half) = (V::splat(0.0), V::splat(0.5));
        let mut best = Self::unboxed(unboxed);
        let mut best_short = half;
        // The loop over all pairs finds prices alone; the main carton behind the best is found after it.
        for last in offers {
            let short = (half - units + V::splat(last.load)).min(half);
            let mut refund = V::splat(-NEVER);
            for main in offers {
                refund = refund.max((short * V::splat(main.per_load)).floor() * V::splat(main.terms.price));
            }
            let cost = V::splat(last.terms.price) - refund;
            let better = cost.lt(best.cost);
            best.last = V::select(better, V::splat(last.slot), best.last);
            best_short = V::select(better, short, best_short);
            best.cost = best.cost.min(cost);
        }
        let mut best_refund = V::splat(-NEVER);
        for main in offers {
            let full = (best_short * V::splat(main.per_load)).floor();
            let refund = full * V::splat(main.terms.price);
            let better = best_refund.lt(refund);
            best.main = V::select(better, V::splat(main.slot), best.main);
            best.full = V::select(better, full, best.full);
            best_refund = best_refund.max(refund);
        }
        Self { full: zero - best.full, ..best }
    }

    #[inline(always)]
    fn cheapest_with_freight(
        slots: &[Slot],
        offers: &[Offer],
        unboxed: f32,
        units: V,
        unit: Unit<V>,
    ) -> Self {
        let (zero, half) = (V::splat(0.0), V::splat(0.5));
        let mut best = Self::unboxed(unboxed);
        for main in offers {
            let load = V::splat(main.load);
            let each_full = slots[main.slot as usize].charges.for_goods(load * unit.weight_steps);
            let before = best.cost;
            for last in offers {
                let full = ((half - units + V::splat(last.load)).min(half) * V::splat(main.per_load)).floor();
                let rest = (units + full * load).max(zero);
                let extra =
                    slots[last.slot as usize].charges.for_goods(rest * unit.weight_steps) - full * each_full;
                let cost = V::splat(last.terms.price) - full * V::splat(main.terms.price) + extra;
                best.take::<true>(
                    cost.lt(best.cost),
                    &Self { full, last: V::splat(last.slot), extra, cost, ..best },
                );
            }
            best.main = V::select(best.cost.lt(before), V::splat(main.slot), best.main);
        }
        Self { full: zero - best.full, ..best }
    }

    /// As in `cheapest`, the loop over pairs finds volumes alone, and the last carton is found after it.
    #[inline(always)]
    fn greedy<const EXTRAS: bool>(
        charged: Option<&[Slot]>,
        offers: &[Offer],
        unboxed: f32,
        units: V,
        unit: Unit<V>,
    ) -> Self {
        let mut best = Self::unboxed(unboxed);
        let (mut least_volume, mut best_rest) = (V::splat(NEVER), V::splat(NEVER));
        // Half a unit is taken off, so that `floor` leaves a last parcel and `lt` allows a full one.
        let short = units - V::splat(0.5);
        for (position, main) in offers.iter().enumerate() {
            let full = (short * V::splat(main.per_load)).floor();
            let rest = short - full * V::splat(main.load);
            let mut last_volume = V::splat(main.terms.rank);
            for last in offers[..position].iter().rev() {
                last_volume = V::select(rest.lt(V::splat(last.load)), V::splat(last.terms.rank), last_volume);
            }
            // Later mains hold more, so a tie goes to them: they take fewer parcels.
            let volume = full * V::splat(main.terms.rank) + last_volume;
            let better = (volume * V::splat(1.0 - 2e-7)).lt(least_volume);
            least_volume = least_volume.min(volume);
            best.main = V::select(better, V::splat(main.slot), best.main);
            best.full = V::select(better, full, best.full);
            best_rest = V::select(better, rest, best_rest);
        }
        for last in offers.iter().rev() {
            best.last = V::select(best_rest.lt(V::splat(last.load)), V::splat(last.slot), best.last);
        }
        if EXTRAS && !offers.is_empty() {
            best.cost = V::splat(0.0);
            for offer in offers {
                let slot = V::splat(offer.slot);
                let (full, last) =
                    (best.full.only_where(best.main.eq(slot)), V::splat(1.0).only_where(best.last.eq(slot)));
                best.cost = best.cost + (full + last) * V::splat(offer.terms.price);
                if let Some(slots) = charged {
                    let each_full = slots[offer.slot as usize]
                        .charges
                        .for_goods(V::splat(offer.load) * unit.weight_steps);
                    let in_last = slots[offer.slot as usize]
                        .charges
                        .for_goods((best_rest + V::splat(0.5)) * unit.weight_steps);
                    best.extra = best.extra + full * each_full + last * in_last;
                }
            }
            best.cost = best.cost + best.extra;
        }
        best
    }
}
