//! The exact plan and cost of a given suite. It depends on the cartons alone, never on a search.

mod menu;
mod misfit;
mod price_lists;
mod shipment;
mod tasks;
mod tiers;
mod ways;

pub use misfit::{Cause, Misfit};
pub use shipment::{Contents, Parcels, Shipment};

use crate::demand::{Demand, Line};
use crate::model::{Carton, Model};
use crate::watch::Watch;

use menu::{Assignment, Menu};
use tasks::in_runs;
use tiers::Tiers;
use ways::{Breadth, PER_TASK, Suite, Way};

/// With no more rows than this, no plan is pruned.
const FEW_ROWS: usize = 60;
const BASKETS_PER_TASK: usize = 8;

/// Orders that get the same plan.
enum Row {
    /// An order of one product, or one line of several orders that ship their products apart.
    Line { line: Line, kinds: Vec<usize> },
    /// One kind of order, whole. Its ways are dear to find, so they are found once.
    Whole { kind: usize, ways: Vec<Way> },
}

pub fn price(model: &Model, demand: &Demand, cartons: &[Carton], watch: &Watch) -> Shipment {
    let suite = Suite::new(model, demand, cartons);
    let mixed = model.rules.mix_products && demand.kinds().any(|kind| demand.lines(kind).len() > 1);
    let shipment = ship(&suite, mixed, watch);
    // Tiers are searched, not solved, so only a comparison can promise that mixing never costs more.
    let tiers_matter = model.costs.per_size > 0.0 || suite.rates.iter().any(|rate| rate.tiered_m2 > 0.0);
    if mixed && tiers_matter && !watch.is_stopped() {
        let apart = ship(&suite, false, watch);
        if apart.beats(&shipment) {
            return apart;
        }
    }
    shipment
}

fn ship(suite: &Suite, mixed: bool, watch: &Watch) -> Shipment {
    let (demand, cartons, costs) = (suite.demand, suite.cartons, &suite.model.costs);
    let mut shipment = Shipment::default();
    let rows = rows(suite, mixed, watch, &mut shipment);

    // Where the best plans reach the cheapest tiers by themselves, nothing can be cheaper.
    let (mut menu, mut ways) = offer(suite, &rows, Breadth::Best);
    let mut assignment = Assignment::cheapest_at(&menu, &suite.cheapest);
    let pays_lowest_price = |((&parcels, &rate), lowest)| costs.spend(rate, parcels) <= parcels * lowest;
    if !assignment.parcels.iter().zip(&suite.rates).zip(&suite.cheapest).all(pays_lowest_price) {
        if !watch.is_stopped() {
            (menu, ways) =
                offer(suite, &rows, if rows.len() <= FEW_ROWS { Breadth::All } else { Breadth::Plausible });
        }
        let greedy =
            Assignment::new(&menu, cartons.len(), menu.rows().map(|row| menu.entries(row).start).collect());
        assignment = Tiers::new(&menu, costs, &suite.rates, watch).solve(greedy);
    }

    for (row, &pick) in rows.iter().zip(&assignment.picks) {
        match row {
            Row::Line { line, kinds } => {
                kinds.iter().for_each(|&kind| shipment.add(suite, kind, &[*line], &ways[pick]))
            }
            Row::Whole { kind, .. } => shipment.add(suite, *kind, demand.lines(*kind), &ways[pick]),
        }
    }
    shipment.parcels.sort_by_key(|parcels| parcels.kind);
    shipment.add_up(costs, demand, cartons);
    shipment
}

fn rows(suite: &Suite, mixed: bool, watch: &Watch, shipment: &mut Shipment) -> Vec<Row> {
    let demand = suite.demand;
    let custom = suite.model.costs.custom_carton.map(|_| Way::Custom);
    let (mut lines, mut baskets, mut rows) = (Vec::new(), Vec::new(), Vec::new());
    for kind in demand.kinds() {
        match (demand.lines(kind).iter().find(|&&line| !suite.holds(line)), &custom) {
            (Some(&line), None) => shipment.leave_out(suite, kind, line),
            (Some(_), Some(custom)) => rows.push(Row::Whole { kind, ways: vec![custom.clone()] }),
            (None, _) if demand.lines(kind).len() > 1 && (mixed || custom.is_some()) => baskets.push(kind),
            (None, _) => lines.extend(demand.lines(kind).iter().map(|&line| (line, kind))),
        }
    }
    lines.sort_unstable();
    let row_of = |run: &[(Line, usize)]| Row::Line {
        line: run[0].0,
        kinds: run.iter().map(|entry| entry.1).collect(),
    };
    rows.extend(lines.chunk_by(|a, b| a.0 == b.0).map(row_of));
    let row_of_basket = |&kind: &usize| {
        let mut ways = suite.basket_ways(kind, mixed, watch);
        ways.extend(custom.clone());
        Row::Whole { kind, ways }
    };
    let packed =
        in_runs(&baskets, BASKETS_PER_TASK, |kinds| kinds.iter().map(row_of_basket).collect::<Vec<_>>());
    rows.extend(packed.into_iter().flatten());
    rows
}

/// The menu of all rows, and the way behind each of its entries.
fn offer(suite: &Suite, rows: &[Row], breadth: Breadth) -> (Menu, Vec<Way>) {
    let demand = suite.demand;
    let offer_some = |rows: &[Row]| {
        let (mut menu, mut ways, mut uses) = (Menu::default(), Vec::new(), Vec::new());
        for row in rows {
            let first = ways.len();
            let (lines, orders) = match row {
                Row::Line { line, kinds } => {
                    ways.extend(suite.plans(*line, breadth).into_iter().map(Way::Split));
                    ways.extend(suite.model.costs.custom_carton.map(|_| Way::Custom));
                    (std::slice::from_ref(line), kinds.iter().map(|&kind| demand.count(kind)).sum())
                }
                Row::Whole { kind, ways: found } => {
                    ways.extend_from_slice(found);
                    (demand.lines(*kind), demand.count(*kind))
                }
            };
            for way in &ways[first..] {
                let extra = suite.tally(lines, way, &mut uses);
                menu.push_entry(extra, uses.drain(..));
            }
            menu.end_row(orders);
        }
        (menu, ways)
    };
    let (mut menu, mut ways) = (Menu::default(), Vec::new());
    for (more_menu, more_ways) in in_runs(rows, PER_TASK, offer_some) {
        menu.append(more_menu);
        ways.extend(more_ways);
    }
    (menu, ways)
}
