//! A weighted sample of the goods, for histories that are too varied to search whole.

use crate::model::demand::Demand;
use crate::model::product::Product;

use super::groups::OrderGroup;
use super::lanes::WIDTH;

const MOST_ROWS: usize = 2 * WIDTH;
/// Keeps the hunt for extreme products quick when most products are extreme in some way.
const MOST_EXTREMES: usize = 4096;

pub fn trial_work(goods: &[OrderGroup]) -> f64 {
    goods.iter().map(OrderGroup::trial_work).sum()
}

/// Goods of about the given trial_work with the same expected parcel counts, so that tiers stay in proportion.
/// The extreme products are all there: a suite that ships the sample ships everything.
pub fn sample(goods: &[OrderGroup], most_trial_work: f64) -> Vec<OrderGroup> {
    let thinned: Vec<OrderGroup> = goods.iter().map(with_fewer_rows).collect();
    // Stake over root trial_work gives the least variance for the time spent.
    let merits: Vec<f64> =
        thinned.iter().map(|goods| goods.cost_share() / goods.trial_work().sqrt()).collect();
    let trial_works: Vec<f64> = thinned.iter().map(OrderGroup::trial_work).collect();
    let mut whole = Rounding::default();
    let scaled = |(index, factor): (usize, f64)| {
        let mut goods = thinned[index].clone();
        goods.rows.iter_mut().for_each(|(_, orders)| *orders = whole.next(*orders * factor));
        goods
    };
    let mut chosen: Vec<OrderGroup> =
        draw(&merits, &trial_works, most_trial_work).into_iter().map(scaled).collect();
    chosen.extend(extremes(goods.iter().map(|goods| goods.unit)));
    chosen
}

/// About `most` of these kinds of order, each with a count that stands in for those left out.
pub(super) fn some_kinds(demand: &Demand, kinds: &[usize], most: usize) -> Vec<(usize, f64)> {
    let counts: Vec<f64> = kinds.iter().map(|&kind| demand.count(kind)).collect();
    if kinds.len() <= most {
        return kinds.iter().copied().zip(counts).collect();
    }
    let mut whole = Rounding::default();
    let drawn = draw(&counts, &vec![1.0; counts.len()], most as f64).into_iter();
    drawn.map(|(index, factor)| (kinds[index], whole.next(counts[index] * factor))).collect()
}

fn with_fewer_rows(goods: &OrderGroup) -> OrderGroup {
    if goods.rows.len() <= MOST_ROWS {
        return goods.clone();
    }
    let cost_shares: Vec<f64> = goods.rows.iter().map(|&row| goods.row_cost_share(row)).collect();
    let mut whole = Rounding::default();
    let drawn = draw(&cost_shares, &vec![1.0; cost_shares.len()], MOST_ROWS as f64 - 0.5).into_iter();
    let rows =
        drawn.map(|(row, factor)| (goods.rows[row].0, whole.next(goods.rows[row].1 * factor))).collect();
    OrderGroup { rows, ..goods.clone() }
}

/// Evenly spaced picks, each with a chance in proportion to its merit, and one over that chance.
fn draw(merits: &[f64], trial_works: &[f64], most_trial_work: f64) -> Vec<(usize, f64)> {
    let chance = |merit: f64, scale: f64| (merit * scale).min(1.0);
    let expected =
        |scale: f64| merits.iter().zip(trial_works).map(|(&m, b)| chance(m, scale) * b).sum::<f64>();
    let (mut low, mut high) = (1e-30_f64, 1e30_f64);
    for _ in 0..24 {
        let middle = (low * high).sqrt();
        *(if expected(middle) <= most_trial_work { &mut low } else { &mut high }) = middle;
    }
    let mut due = 0.5;
    let pick = |(index, &merit): (usize, &f64)| {
        due += chance(merit, low);
        (due >= 1.0).then(|| {
            due -= 1.0;
            (index, 1.0 / chance(merit, low))
        })
    };
    merits.iter().enumerate().filter_map(pick).collect()
}

/// One order of each unit that no other exceeds in every measure.
pub(super) fn extremes(sorted_units: impl DoubleEndedIterator<Item = Product>) -> Vec<OrderGroup> {
    let mut front: Vec<OrderGroup> = Vec::new();
    // From the largest down, a unit is met after all that exceed it.
    for unit in sorted_units.rev() {
        let exceeded = front.iter().any(|other| other.unit.enclosing(&unit) == other.unit);
        if !exceeded && front.len() < MOST_EXTREMES {
            front.push(OrderGroup::of(unit, vec![(1, 1.0)]));
        }
    }
    front
}

/// Rounds a run of counts so that their sum stays right.
#[derive(Default)]
struct Rounding {
    carry: f64,
}

impl Rounding {
    fn next(&mut self, count: f64) -> f64 {
        let whole = (count + self.carry).round().max(1.0);
        self.carry += count - whole;
        whole
    }
}
