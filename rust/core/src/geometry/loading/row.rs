//! The best row of pieces of two lengths.

use crate::model::units::Length;

/// How many pieces of each length to lay within `space` for the greatest total worth.
pub fn best_row(space: Length, lengths: [Length; 2], worth: [u64; 2]) -> [u64; 2] {
    let (long, short) = if lengths[0] >= lengths[1] { (0, 1) } else { (1, 0) };
    let most = space / lengths[long];
    // Each long piece that is given up makes room for short ones.
    let stairs = Stairs { rise: lengths[long], start: space % lengths[long], step: lengths[short] };
    let given_up = stairs.peak(most, -i128::from(worth[long]), i128::from(worth[short]));
    let mut counts = [0; 2];
    counts[long] = (most - given_up) as u64;
    counts[short] = stairs.height(given_up) as u64;
    counts
}

/// The most of `space` that pieces of two lengths can cover.
pub fn covered(space: Length, lengths: [Length; 2]) -> Length {
    let [first, second] = best_row(space, lengths, lengths.map(|length| length as u64));
    first as Length * lengths[0] + second as Length * lengths[1]
}

/// The function `floor((rise * x + start) / step)`.
struct Stairs {
    rise: i64,
    start: i64,
    step: i64,
}

impl Stairs {
    fn height(&self, x: i64) -> i64 {
        (self.rise * x + self.start) / self.step
    }

    /// The `x` in `0..=last` with the greatest `per_x * x + per_height * height(x)`.
    ///
    /// Only one end of each stair can be best, and those ends form stairs again, so the problem
    /// shrinks as in Euclid's algorithm.
    fn peak(&self, last: i64, per_x: i128, per_height: i128) -> i64 {
        let worth = |x: i64| per_x * i128::from(x) + per_height * i128::from(self.height(x));
        if last == 0 {
            return 0;
        }
        if last < 8 {
            let better =
                |best: (i64, i128), x| Some((x, worth(x))).filter(|next| next.1 > best.1).unwrap_or(best);
            return (1..=last).fold((0, worth(0)), better).0;
        }
        let Self { rise, start, step } = *self;
        let slope = per_x + per_height * i128::from(rise / step);
        let (rise, start) = (rise % step, start % step);
        let stairs = (rise * last + start) / step;
        let end = if slope > 0 { last } else { 0 };
        if stairs == 0 || (slope > 0) == (per_height > 0) {
            return end;
        }
        let first_corner = step - start - 1 + if slope > 0 { 0 } else { rise };
        let corners = Self { rise: step, start: first_corner, step: rise };
        let corner = corners.height(corners.peak(stairs - 1, per_height, slope));
        if worth(corner) > worth(end) { corner } else { end }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_best_row_matches_trying_every_count() {
        for seed in 0..20_000_u64 {
            let draw = |prime: u64, range: u64| (seed * seed % 1_000_003 + seed) * prime % range;
            let (space, a, b) = (draw(7919, 3001), 1 + draw(104_729, 61), 1 + draw(611_953, 47));
            let worth = [a * 3 + draw(31, 5) - 3, b * 3 + draw(37, 7) - 3];
            let [x, y] = best_row(space as Length, [a as Length, b as Length], worth);
            let best = (0..=space / a).map(|x| x * worth[0] + (space - x * a) / b * worth[1]).max();
            assert!(x * a + y * b <= space);
            assert_eq!(Some(x * worth[0] + y * worth[1]), best, "{space} {a} {b} {worth:?}");
        }
    }
}
