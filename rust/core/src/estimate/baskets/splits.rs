//! Plain ways to divide a basket, each given as the units of every line.

use crate::model::allowance::{Allowance, may_share};

use super::Basket;

/// Each distinct part takes a search for its boxes, so a plan with more is left to the lessons.
const MOST_PARTS: usize = 8;

/// Parts, and how often each comes up.
type Parts = Vec<(Vec<u64>, u64)>;

/// Parts that each take all that the rules on groups let them, if those rules forbid the whole.
pub fn by_groups(basket: &Basket) -> Option<Parts> {
    if may_share(basket.lines.iter().copied()) {
        return None;
    }
    let (mut left, mut parts): (Vec<u64>, Parts) =
        (basket.lines.iter().map(|line| line.units).collect(), Vec::new());
    while left.iter().any(|&units| units > 0) {
        let (mut spare, mut part) = (Allowance::anywhere(), left.clone());
        for (line, units) in basket.lines.iter().zip(&mut part) {
            *units = spare.admits(&line.product, *units);
            if *units > 0 {
                spare.take(&line.product, *units);
            }
        }
        let repeat = left.iter().zip(&part).filter_map(|(left, &units)| left.checked_div(units)).min()?;
        left.iter_mut().zip(&part).for_each(|(left, units)| *left -= units * repeat);
        parts.push((part, repeat));
    }
    (parts.len() <= MOST_PARTS).then_some(parts)
}

/// A part for each line, which no fill limit binds.
pub fn each_line_apart(basket: &Basket) -> Option<Parts> {
    let lines = basket.lines.len();
    let alone =
        |line: usize| (0..lines).map(|other| basket.lines[line].units * u64::from(other == line)).collect();
    (lines <= MOST_PARTS).then(|| (0..lines).map(|line| (alone(line), 1)).collect())
}

/// The units of each line that stay, and the smallest ones up to a share of the volume, if there are any.
pub fn small_ones_apart(basket: &Basket, share: f64) -> Option<(Vec<u64>, Vec<u64>)> {
    let (mut left_m3, mut small) = (share * basket.goods_m3, vec![0; basket.lines.len()]);
    for ((small, line), unit_m3) in small.iter_mut().zip(&basket.lines).zip(&basket.unit_m3).rev() {
        *small = line.units.min((left_m3 / unit_m3) as u64);
        left_m3 -= *small as f64 * unit_m3;
    }
    let large = basket.lines.iter().zip(&small).map(|(line, small)| line.units - small).collect();
    small.iter().any(|&units| units > 0).then_some((large, small))
}

/// The hands when the units, largest first, are dealt into this many parts, and how often each comes up.
pub fn dealt(whole: &[u64], parts: u64) -> Vec<(Vec<u64>, u64)> {
    let mut hands: Vec<(Vec<u64>, u64)> = Vec::new();
    for part in 0..parts {
        let got_of = |dealt: u64| (dealt + parts - 1 - part) / parts;
        let hand = whole.iter().scan(0, |dealt, &units| {
            *dealt += units;
            Some(got_of(*dealt) - got_of(*dealt - units))
        });
        let hand: Vec<u64> = hand.collect();
        match hands.last_mut() {
            Some((last, repeat)) if *last == hand => *repeat += 1,
            _ => hands.push((hand, 1)),
        }
    }
    hands
}
