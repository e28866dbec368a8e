//! The scored lines of a multi-depth carton, to which a packer can cut it down.

use super::units::Length;

const MOST_SCORES: usize = 8;

/// Inner heights below a carton's own, from high to low.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Scores([Length; MOST_SCORES]);

impl Scores {
    /// The different heights that lie above 0 and below the carton's.
    pub fn below(height: Length, depths: impl IntoIterator<Item = Length>) -> Self {
        let mut scores = [0; MOST_SCORES];
        for depth in depths.into_iter().filter(|&depth| 0 < depth && depth < height) {
            if let Some(place) =
                scores.iter().position(|&other| other <= depth).filter(|&at| scores[at] != depth)
            {
                scores[place..].rotate_right(1);
                scores[place] = depth;
            }
        }
        Self(scores)
    }
}

impl std::ops::Deref for Scores {
    type Target = [Length];

    fn deref(&self) -> &[Length] {
        &self.0[..self.0.iter().position(|&depth| depth == 0).unwrap_or(MOST_SCORES)]
    }
}
