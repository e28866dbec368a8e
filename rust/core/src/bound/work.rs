//! What each piece of work counts for, in about nanoseconds. Counting instead of timing makes a proof repeatable.

pub const OFFER: u64 = 700;
pub const SHELF: u64 = 15;
pub const FITTING: u64 = 12;
pub const LIST: u64 = 30;
pub const HINGE: u64 = 3;
pub const CHARGE: u64 = 30;
pub const ROLE: u64 = 5;
pub const WEIGHED_ROLE: u64 = 10;
pub const PACKING: u64 = 50;
pub const BASKET_LINE: u64 = 90;
pub const ENTRY: u64 = 100;
