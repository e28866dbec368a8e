//! Packing groups: how many units of a kind of goods a parcel may hold, and which kinds never meet.

/// Groups are numbered below this. Number 0 is that of all goods which no rule names.
pub const GROUPS: usize = 64;

/// A product's group with the rules on it, so that the packer needs no table beside its products.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Group {
    number: u8,
    /// Zero for any number.
    most_units: u16,
    /// A bit for each group. In halves, since a whole one would add its alignment to every product.
    apart_from: [u32; 2],
}

impl Group {
    /// `apart_from` has a bit for each group that is kept from this one. One side of a pair may leave it out.
    pub fn new(number: u8, most_units: Option<u16>, apart_from: u64) -> Self {
        debug_assert!(usize::from(number) < GROUPS && apart_from >> number & 1 == 0);
        Self {
            number,
            most_units: most_units.unwrap_or(0),
            apart_from: [apart_from as u32, (apart_from >> 32) as u32],
        }
    }

    pub fn number(&self) -> usize {
        self.number.into()
    }

    /// In one parcel, whatever their products.
    #[inline]
    pub fn most_units(&self) -> u64 {
        if self.most_units == 0 { u64::MAX } else { self.most_units.into() }
    }

    pub fn is_named(&self) -> bool {
        self.number > 0
    }
}

/// The groups that are in one parcel.
#[derive(Clone, Copy, Default)]
pub struct Company {
    present: u64,
    barred: u64,
}

impl Company {
    fn of(group: &Group) -> Self {
        let [low, high] = group.apart_from.map(u64::from);
        Self { present: 1 << group.number, barred: high << 32 | low }
    }

    #[inline]
    pub fn admits(&self, group: &Group) -> bool {
        let new = Self::of(group);
        (self.present & new.barred) | (self.barred & new.present) == 0
    }

    #[inline]
    pub fn add(&mut self, group: &Group) {
        let new = Self::of(group);
        (self.present, self.barred) = (self.present | new.present, self.barred | new.barred);
    }
}
