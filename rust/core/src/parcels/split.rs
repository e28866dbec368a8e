//! Splitting an order of one product: full parcels of a main carton, and one last parcel.

use crate::model::units::{Sides, volume};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plan {
    pub main: u16,
    /// How many full parcels of the main carton there are.
    pub full: u32,
    pub last: u16,
    /// The units in the last parcel: at least one.
    pub rest: u32,
}

impl Plan {
    fn new(units: u32, main: usize, load: u32, full: u32, last: usize) -> Self {
        let main = if full == 0 { last } else { main };
        Self { main: main as u16, full, last: last as u16, rest: units - full * load }
    }

    /// Carton, number of parcels and units in each, main parcels first.
    pub fn parcels(self, loads: &[u32]) -> impl Iterator<Item = (usize, u32, u32)> + use<> {
        let main = usize::from(self.main);
        [(main, self.full, loads[main]), (self.last.into(), 1, self.rest)]
            .into_iter()
            .filter(|part| part.1 > 0)
    }
}

/// Under freight, lighter last parcels are tried up to this many full parcels further.
const MOST_EXTRA_FULL_PARCELS: u32 = 24;

/// Visits each plan that can be the cheapest, given the max load in every carton.
///
/// The fewest full parcels are enough unless a parcel's price depends on its `weighed` contents.
pub fn for_each_plan(units: u32, loads: &[u32], weighed: bool, mut visit: impl FnMut(Plan)) {
    let usable = || loads.iter().copied().enumerate().filter(|&(_, load)| load > 0);
    for (last, last_load) in usable() {
        if last_load >= units {
            visit(Plan::new(units, last, 0, 0, last));
            if !weighed {
                continue;
            }
        }
        for (main, load) in usable().filter(|&(_, load)| load < units) {
            let fewest = units.saturating_sub(last_load).div_ceil(load).max(1);
            let further = if weighed { MOST_EXTRA_FULL_PARCELS } else { 0 };
            for full in fewest..=((units - 1) / load).min(fewest + further) {
                visit(Plan::new(units, main, load, full, last));
            }
        }
    }
}

/// The published split, which knows cartons by their volume alone.
pub struct GreedySplit {
    volumes: Vec<i128>,
    smallest_first: Vec<usize>,
}

impl GreedySplit {
    pub fn new(sizes: impl IntoIterator<Item = Sides>) -> Self {
        let volumes: Vec<i128> = sizes.into_iter().map(volume).collect();
        let mut smallest_first: Vec<usize> = (0..volumes.len()).collect();
        smallest_first.sort_by_key(|&carton| volumes[carton]);
        Self { volumes, smallest_first }
    }

    /// The least carton volume; a tie goes to fewer parcels, then to the carton listed first.
    pub fn plan(&self, units: u32, loads: &[u32]) -> Option<Plan> {
        let with_main = |(main, &load): (usize, &u32)| {
            let full = units.checked_div(load)?;
            Some(match units % load {
                0 => Plan::new(units, main, load, full - 1, main),
                rest => {
                    let last = self.smallest_first.iter().find(|&&carton| loads[carton] >= rest)?;
                    Plan::new(units, main, load, full, *last)
                }
            })
        };
        loads.iter().enumerate().filter_map(with_main).min_by_key(|plan| {
            let in_main = self.volumes[usize::from(plan.main)].saturating_mul(plan.full.into());
            (in_main.saturating_add(self.volumes[usize::from(plan.last)]), plan.full, plan.main)
        })
    }
}
