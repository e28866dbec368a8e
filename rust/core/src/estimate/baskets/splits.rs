//! Plain ways to divide a basket, each given as the units of every line.

use crate::model::allowance::{Parts, parts_for_groups};

use super::Basket;

/// Each distinct part takes a search for its boxes, so a plan with more is left to the lessons.
const MOST_PARTS: usize = 8;

/// The parts that the rules on groups call for, if they forbid the whole.
pub fn by_groups(basket: &Basket) -> Option<Parts> {
    parts_for_groups(&basket.lines, MOST_PARTS)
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
