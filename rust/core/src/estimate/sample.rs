//! A weighted sample of the goods, for histories that are too varied to search whole.

use crate::demand::Demand;
use crate::goods::Product;

use super::cargo::Goods;
use super::lanes::WIDTH;

const MOST_ROWS: usize = 2 * WIDTH;
/// Keeps the hunt for extreme products quick when most products are extreme in some way.
const MOST_EXTREMES: usize = 4096;

pub fn burden(goods: &[Goods]) -> f64 {
    goods.iter().map(Goods::burden).sum()
}

/// Goods of about the given burden with the same expected parcel counts, so that tiers stay in proportion.
/// The extreme products are all there: a suite that ships the sample ships everything.
pub fn sample(goods: &[Goods], most_burden: f64) -> Vec<Goods> {
    let thinned: Vec<Goods> = goods.iter().map(with_fewer_rows).collect();
    // Stake over root burden gives the least variance for the time spent.
    let merits: Vec<f64> = thinned.iter().map(|goods| goods.total_stake() / goods.burden().sqrt()).collect();
    let burdens: Vec<f64> = thinned.iter().map(Goods::burden).collect();
    let mut whole = Rounding::default();
    let scaled = |(index, factor): (usize, f64)| {
        let mut goods = thinned[index].clone();
        goods.rows.iter_mut().for_each(|(_, orders)| *orders = whole.next(*orders * factor));
        goods
    };
    let mut chosen: Vec<Goods> = draw(&merits, &burdens, most_burden).into_iter().map(scaled).collect();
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

fn with_fewer_rows(goods: &Goods) -> Goods {
    if goods.rows.len() <= MOST_ROWS {
        return goods.clone();
    }
    let stakes: Vec<f64> = goods.rows.iter().map(|&row| goods.stake(row)).collect();
    let mut whole = Rounding::default();
    let drawn = draw(&stakes, &vec![1.0; stakes.len()], MOST_ROWS as f64 - 0.5).into_iter();
    let rows =
        drawn.map(|(row, factor)| (goods.rows[row].0, whole.next(goods.rows[row].1 * factor))).collect();
    Goods { rows, ..goods.clone() }
}

/// Evenly spaced picks, each with a chance in proportion to its merit, and one over that chance.
fn draw(merits: &[f64], burdens: &[f64], most_burden: f64) -> Vec<(usize, f64)> {
    let chance = |merit: f64, scale: f64| (merit * scale).min(1.0);
    let expected = |scale: f64| merits.iter().zip(burdens).map(|(&m, b)| chance(m, scale) * b).sum::<f64>();
    let (mut low, mut high) = (1e-30_f64, 1e30_f64);
    for _ in 0..24 {
        let middle = (low * high).sqrt();
        *(if expected(middle) <= most_burden { &mut low } else { &mut high }) = middle;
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
pub(super) fn extremes(sorted_units: impl DoubleEndedIterator<Item = Product>) -> Vec<Goods> {
    let mut front: Vec<Goods> = Vec::new();
    // From the largest down, a unit is met after all that exceed it.
    for unit in sorted_units.rev() {
        let exceeded = front.iter().any(|other| other.unit.enclosing(&unit) == other.unit);
        if !exceeded && front.len() < MOST_EXTREMES {
            front.push(Goods::of(unit, vec![(1, 1.0)]));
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
