//! The part of a carton's inside that goods may not use.

use super::units::Length;

#[derive(Clone, Copy, Debug, Default)]
pub struct Walls {
    /// Stays free along each of the six.
    pub padding: Length,
    /// How much shorter than ordered each inner side may come.
    pub shortfall: Length,
}

impl Walls {
    /// What each inner side loses.
    pub fn allowance(&self) -> Length {
        2 * self.padding + self.shortfall
    }

    /// The length that goods may take of an inner side.
    pub fn inside(&self, side: Length) -> Length {
        (side - self.allowance()).max(0)
    }

    /// The inner side that goods of this length need.
    pub fn around(&self, length: Length) -> Length {
        length + self.allowance()
    }

    /// A place in the room, measured from the carton's corner.
    pub fn placed(&self, position: Length) -> Length {
        position + self.padding
    }
}
