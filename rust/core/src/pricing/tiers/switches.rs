//! Moves orders toward or away from one carton, those that regret it least first.

use crate::pricing::menu::Assignment;

use super::TierSearch;

/// One row's best switch toward more, or fewer, parcels of a carton.
struct Switch {
    regret_per_parcel: f64,
    parcels: f64,
    row: usize,
    entry: usize,
}

impl TierSearch<'_> {
    /// Each row's least regretted switch that moves the carton's count in the given direction.
    fn switches(
        &self,
        assignment: &Assignment,
        carton: usize,
        direction: f64,
        prices: &[f64],
        allowed: impl Fn(usize, usize) -> bool,
    ) -> Vec<Switch> {
        let menu = self.menu;
        let best_of_row = |&row: &usize| {
            let pick = assignment.picks[row];
            let (parcels_now, price_now) = (menu.parcels(pick, carton), menu.price(pick, prices));
            let switch = |entry: usize| {
                let gained = direction * (menu.parcels(entry, carton) - parcels_now);
                (gained > 0.0 && allowed(row, entry)).then(|| Switch {
                    regret_per_parcel: (menu.price(entry, prices) - price_now) / gained,
                    parcels: gained * menu.orders(row),
                    row,
                    entry,
                })
            };
            menu.entries(row).filter_map(switch).min_by(by_regret)
        };
        self.rows_of[carton].iter().filter_map(best_of_row).collect()
    }

    /// Moves orders to a carton until it has its floor, and returns the discount that this amounts to.
    pub(super) fn fill_up(
        &self,
        assignment: &mut Assignment,
        carton: usize,
        floors: &[f64],
        prices: &[f64],
        spare_others: bool,
    ) -> f64 {
        let menu = self.menu;
        let harmless = |assignment: &Assignment, row: usize, entry: usize| {
            let pick = assignment.picks[row];
            !spare_others
                || menu.uses(pick).iter().all(|used| {
                    let lost = menu.orders(row)
                        * (menu.parcels(pick, used.carton) - menu.parcels(entry, used.carton));
                    lost <= 0.0 || assignment.parcels[used.carton] - lost >= floors[used.carton]
                })
        };
        let mut discount: f64 = 0.0;
        while assignment.parcels[carton] < floors[carton] {
            let before = assignment.parcels[carton];
            let mut switches =
                self.switches(assignment, carton, 1.0, prices, |row, entry| harmless(assignment, row, entry));
            // A switch that overshoots may be the cheapest end, or several smaller ones may be.
            let (mut regret, mut taken) = (0.0, Vec::new());
            let mut ending: Option<(f64, usize, &Switch)> = None;
            for switch in least_regretted(&mut switches, floors[carton] - before) {
                let short = floors[carton] - assignment.parcels[carton];
                if ending.is_some_and(|(total, ..)| total <= regret + short * switch.regret_per_parcel) {
                    break;
                } else if !harmless(assignment, switch.row, switch.entry) {
                    continue;
                } else if ending.is_none() {
                    discount = discount.max(switch.regret_per_parcel);
                }
                let total = regret + switch.parcels * switch.regret_per_parcel;
                if switch.parcels < short {
                    taken.push((switch.row, assignment.picks[switch.row]));
                    assignment.switch(menu, switch.row, switch.entry);
                    regret = total;
                } else if ending.is_none_or(|(least, ..)| total < least) {
                    ending = Some((total, taken.len(), switch));
                }
            }
            if let Some((_, kept, switch)) = ending {
                taken[kept..].iter().for_each(|&(row, entry)| assignment.switch(menu, row, entry));
                assignment.switch(menu, switch.row, switch.entry);
            }
            if assignment.parcels[carton] == before {
                break;
            }
        }
        discount
    }

    /// Lets orders leave a discounted carton down to its floor, and returns the rise in price that this amounts to.
    pub(super) fn release(
        &self,
        assignment: &mut Assignment,
        carton: usize,
        floor: f64,
        prices: &[f64],
        room: f64,
    ) -> f64 {
        let mut switches = self.switches(assignment, carton, -1.0, prices, |_, _| true);
        switches.retain(|switch| switch.regret_per_parcel < room);
        for switch in least_regretted(&mut switches, assignment.parcels[carton] - floor) {
            if assignment.parcels[carton] - switch.parcels < floor {
                return switch.regret_per_parcel.max(0.0);
            }
            assignment.switch(self.menu, switch.row, switch.entry);
        }
        room
    }
}

fn by_regret(a: &Switch, b: &Switch) -> std::cmp::Ordering {
    a.regret_per_parcel.total_cmp(&b.regret_per_parcel).then(a.row.cmp(&b.row))
}

/// The least regretted switches in order: more than enough to move this many parcels.
fn least_regretted(switches: &mut [Switch], parcels: f64) -> &[Switch] {
    let enough = (parcels as usize).saturating_add(256).min(switches.len());
    if enough < switches.len() {
        switches.select_nth_unstable_by(enough, by_regret);
    }
    switches[..enough].sort_unstable_by(by_regret);
    &switches[..enough]
}
