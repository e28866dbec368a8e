//! From estimated suites to one exact answer.

use rand::RngExt;

use crate::demand::Demand;
use crate::estimate::cargo::Goods;
use crate::model::{Carton, Model};
use crate::pricing::{Shipment, price};
use crate::units::volume;
use crate::watch::Watch;

use super::anneal::Candidate;
use super::clock::Clock;
use super::space::{Origin, Pick, Space};
use super::{Brief, Random};

/// How much exact pricing a default run can afford, in lines of distinct orders.
const LINES_FOR_CANDIDATES: f64 = 40_000.0;
const LINES_FOR_POLISH: f64 = 8_000.0;
const FEWEST_POLISH_TRIALS: usize = 60;
/// A basket's unit takes about as long to price as this many plain lines.
const LINES_PER_PACKED_UNIT: f64 = 6.0;

/// Lists a suite in its final order, without the cartons that no order uses, and prices it.
pub fn settle(model: &Model, demand: &Demand, mut picks: Vec<Pick>, watch: &Watch) -> (Vec<Pick>, Shipment) {
    picks.sort_by_key(|pick| {
        let size = (pick.origin == Origin::Designed).then(|| (volume(pick.carton.sides), pick.carton.sides));
        (pick.origin, size)
    });
    picks.dedup();
    loop {
        let cartons: Vec<Carton> = picks.iter().map(|pick| pick.carton).collect();
        let shipment = price(model, demand, &cartons, watch);
        let mut usages = shipment.usages.iter();
        picks.retain(|pick| usages.next().is_some_and(|usage| usage.parcels > 0.0) || pick.is_kept());
        // A shorter suite is priced afresh, so that evaluating the answer gives the same total.
        if picks.len() == cartons.len() {
            return (picks, shipment);
        }
    }
}

/// Prices the most promising suites exactly. Where that is quick, it goes on to try their neighbours:
/// with few orders, the estimate's smooth tiers are at their least true.
#[expect(clippy::too_many_arguments)]
pub fn choose(model: &Model, demand: &Demand, space: &Space, goods: &[Goods], candidates: Vec<Candidate>, brief: &Brief, clock: &Clock, random: &mut Random) -> (Vec<Pick>, Shipment) {
    let lines_of = |kind: usize| match demand.lines(kind) {
        lines @ [_, _, ..] if model.rules.mix_products => {
            LINES_PER_PACKED_UNIT * lines.iter().map(|line| f64::from(line.units.min(20))).sum::<f64>()
        }
        lines => lines.len() as f64,
    };
    let lines = 4.0 + demand.kinds().map(lines_of).sum::<f64>();
    let effort = brief.time_limit.map_or(brief.effort, |seconds| (seconds / 8.0).min(1.0));
    let affordable = |budget: f64| (effort * budget / lines) as usize;

    let mut suites: Vec<Vec<Pick>> = candidates.iter().map(|c| c.members.iter().map(|member| member.pick).collect()).collect();
    suites.dedup();
    let mut suites = suites.into_iter();
    let mut best = settle(model, demand, suites.next().expect("a population is never empty"), clock.watch);
    let consider = |best: &mut (Vec<Pick>, Shipment), picks: Vec<Pick>| {
        let other = settle(model, demand, picks, clock.watch);
        if other.1.beats(&best.1) {
            *best = other;
        }
    };
    for picks in suites.take(affordable(LINES_FOR_CANDIDATES).saturating_sub(1)).take_while(|_| !clock.watch.is_stopped()) {
        consider(&mut best, picks);
    }

    let trials = Some(affordable(LINES_FOR_POLISH)).filter(|&trials| trials >= FEWEST_POLISH_TRIALS).unwrap_or(0);
    for _ in (0..trials).take_while(|_| !clock.watch.is_stopped()) {
        let mut picks = best.0.clone();
        for _ in 0..random.random_range(1..=2) {
            let slot = random.random_range(space.kept.len()..brief.k.min(picks.len() + 1));
            let old = (slot < picks.len()).then(|| picks.swap_remove(slot));
            let goods = &goods[random.random_range(0..goods.len())];
            picks.extend(match (old, random.random_range(0..10)) {
                (Some(_), 0) => None,
                (Some(old), 1..=6) => space.nearby(&old, 0.5, random),
                _ => space.made_for(goods, goods.rows[random.random_range(0..goods.rows.len())].0, random),
            });
        }
        consider(&mut best, picks);
    }
    best
}
