//! The exact plan and cost of a given suite. It depends on the cartons alone, never on a search.

mod bags;
mod baskets;
mod freight_parts;
pub mod made_to_measure;
mod menu;
mod options;
mod own_boxes;
mod planner;
mod price_lists;
mod shipment;
mod skipped;
mod splits;
mod tasks;
mod tiers;

pub use freight_parts::{Sent, freight_parts};
pub use shipment::{Contents, Parcels, Shipment};
pub use skipped::{Cause, SkippedKind};

use std::borrow::Cow;

use crate::model::demand::{Demand, Line};
use crate::model::{Carton, Model};
use crate::watch::Watch;

use menu::{Assignment, Menu};
use options::PlanOption;
use planner::{PER_TASK, Planner};
use splits::{Breadth, Splits};
use tasks::in_runs;
use tiers::TierSearch;

/// With no more rows than this, no plan is pruned.
const FEW_ROWS: usize = 60;
const BASKETS_PER_TASK: usize = 8;

/// Orders that get the same plan.
enum Row {
    /// An order of one product, or one line of several orders that ship their products apart.
    Line { line: Line, kinds: Vec<usize> },
    /// One kind of order, whole. Its options are dear to find, so they are found once.
    Whole { kind: usize, options: Vec<PlanOption> },
}

pub fn price(model: &Model, demand: &Demand, cartons: &[Carton], watch: &Watch) -> Shipment {
    let packed = model.without_own_boxes(demand);
    let planner = Planner::new(model, &packed, cartons);
    let mut shipment = cheapest_shipment(&planner, watch);
    if let Cow::Owned(_) = packed {
        shipment.add_own_boxes(model, demand);
        shipment.add_up(model, demand, &planner.packages);
    }
    shipment
}

fn cheapest_shipment(planner: &Planner, watch: &Watch) -> Shipment {
    let (model, demand) = (planner.model, planner.demand);
    let mixed = model.rules.mix_products && demand.kinds().any(|kind| demand.lines(kind).len() > 1);
    let shipment = ship(planner, mixed, watch);
    // Tiers are searched, not solved, so only a comparison can promise that mixing never costs more.
    let tiers_matter = model.costs.per_size > 0.0 || planner.rates.iter().any(|rate| rate.is_tiered());
    if mixed && tiers_matter && !watch.is_stopped() {
        let apart = ship(planner, false, watch);
        if apart.beats(&shipment) {
            return apart;
        }
    }
    shipment
}

fn ship(planner: &Planner, mixed: bool, watch: &Watch) -> Shipment {
    let (demand, cartons, costs) = (planner.demand, planner.cartons, &planner.model.costs);
    let mut shipment = Shipment::default();
    let rows = rows(planner, mixed, watch, &mut shipment);

    // Where the best plans reach the cheapest tiers by themselves, nothing can be cheaper.
    let (mut menu, mut options) = offer(planner, &rows, Breadth::Best);
    let mut assignment = Assignment::cheapest_at(&menu, &planner.cheapest);
    let pays_lowest_price = |((&parcels, &rate), lowest)| costs.spend(rate, parcels) <= parcels * lowest;
    if !assignment.parcels.iter().zip(&planner.rates).zip(&planner.cheapest).all(pays_lowest_price) {
        if !watch.is_stopped() {
            (menu, options) =
                offer(planner, &rows, if rows.len() <= FEW_ROWS { Breadth::All } else { Breadth::Plausible });
        }
        let greedy =
            Assignment::new(&menu, cartons.len(), menu.rows().map(|row| menu.entries(row).start).collect());
        assignment = TierSearch::new(&menu, costs, &planner.rates, watch).solve(greedy);
    }

    for (row, &pick) in rows.iter().zip(&assignment.picks) {
        match row {
            Row::Line { line, kinds } => {
                kinds.iter().for_each(|&kind| shipment.add(planner, kind, &[*line], &options[pick]))
            }
            Row::Whole { kind, .. } => shipment.add(planner, *kind, demand.lines(*kind), &options[pick]),
        }
    }
    shipment.parcels.sort_by_key(|parcels| parcels.kind);
    shipment.add_up(planner.model, demand, &planner.packages);
    shipment
}

fn rows(planner: &Planner, mixed: bool, watch: &Watch, shipment: &mut Shipment) -> Vec<Row> {
    let demand = planner.demand;
    let may_be_custom = planner.model.costs.custom_carton.is_some();
    let (mut lines, mut baskets, mut rows) = (Vec::new(), Vec::new(), Vec::new());
    for kind in demand.kinds() {
        let order = demand.lines(kind);
        match order.iter().find(|&&line| !planner.holds(line)) {
            Some(&line) => match planner.custom_option(order) {
                Some(custom) => rows.push(Row::Whole { kind, options: vec![custom] }),
                None => {
                    let cause = Cause::of(planner.model, planner.cartons, demand.product(line));
                    shipment.skip(demand, SkippedKind { kind, product: line.product, cause });
                }
            },
            None if order.len() > 1 && (mixed || may_be_custom) => baskets.push(kind),
            None => lines.extend(order.iter().map(|&line| (line, kind))),
        }
    }
    lines.sort_unstable();
    let row_of = |run: &[(Line, usize)]| Row::Line {
        line: run[0].0,
        kinds: run.iter().map(|entry| entry.1).collect(),
    };
    rows.extend(lines.chunk_by(|a, b| a.0 == b.0).map(row_of));
    let row_of_basket = |&kind: &usize| {
        let mut options = planner.apart_options(kind, &mut Splits::new(planner));
        if mixed {
            options.extend(planner.packed_options(kind, watch));
        }
        options.extend(planner.custom_option(demand.lines(kind)));
        Row::Whole { kind, options }
    };
    let packed =
        in_runs(&baskets, BASKETS_PER_TASK, |kinds| kinds.iter().map(row_of_basket).collect::<Vec<_>>());
    rows.extend(packed.into_iter().flatten());
    rows
}

/// The menu of all rows, and the option behind each of its entries.
fn offer(planner: &Planner, rows: &[Row], breadth: Breadth) -> (Menu, Vec<PlanOption>) {
    let demand = planner.demand;
    let offer_some = |rows: &[Row]| {
        let (mut menu, mut options, mut uses) = (Menu::default(), Vec::new(), Vec::new());
        let (mut splits, mut plans) = (Splits::new(planner), Vec::new());
        for row in rows {
            let first = options.len();
            let (lines, orders) = match row {
                Row::Line { line, kinds } => {
                    splits.of(*line).offer(breadth, &mut plans);
                    options.extend(plans.iter().copied().map(PlanOption::Split));
                    options.extend(planner.custom_option(&[*line]));
                    (std::slice::from_ref(line), kinds.iter().map(|&kind| demand.count(kind)).sum())
                }
                Row::Whole { kind, options: found } => {
                    options.extend_from_slice(found);
                    (demand.lines(*kind), demand.count(*kind))
                }
            };
            for option in &options[first..] {
                let extra = planner.tally(lines, option, &mut uses);
                menu.push_entry(extra, uses.drain(..));
            }
            menu.end_row(orders);
        }
        (menu, options)
    };
    let (mut menu, mut options) = (Menu::default(), Vec::new());
    for (more_menu, more_options) in in_runs(rows, PER_TASK, offer_some) {
        menu.append(more_menu);
        options.extend(more_options);
    }
    (menu, options)
}
