//! The one checker of placements. It looks at each unit alone and shares no code with the packer.

use crate::model::product::{Block, Room, SizedLine};

struct Unit {
    low: [i64; 3],
    high: [i64; 3],
    is_fragile: bool,
}

impl Unit {
    fn floor_shared_with(&self, other: &Self) -> i128 {
        let along = |axis: usize| self.high[axis].min(other.high[axis]) - self.low[axis].max(other.low[axis]);
        i128::from(along(0).max(0)) * i128::from(along(1).max(0))
    }
}

/// Panics unless the blocks can be packed in the order given. Returns the units of each line.
pub fn check(lines: &[SizedLine], room: &Room, blocks: &[Block]) -> Vec<u64> {
    let mut placed: Vec<Unit> = Vec::new();
    let mut units = vec![0; lines.len()];
    let mut weight = 0;
    for block in blocks {
        let product = lines[block.item].product;
        assert!(product.mailable || !room.is_bag, "not for a bag: {block:?}");
        let (mut given, mut used) = (product.sides, block.unit);
        assert!(!product.upright || used[2] == given[2], "tipped over: {block:?}");
        given.sort_unstable();
        used.sort_unstable();
        assert_eq!(given, used, "not the product's sides");
        let [columns, rows, layers] = block.counts.map(|count| count as i64);
        assert!(columns * rows * layers > 0, "empty: {block:?}");
        for index in 0..columns * rows * layers {
            let cell = [index % columns, index / columns % rows, index / columns / rows];
            let low = [0, 1, 2].map(|axis| block.origin[axis] + cell[axis] * block.unit[axis]);
            let unit = Unit {
                low,
                high: [0, 1, 2].map(|axis| low[axis] + block.unit[axis]),
                is_fragile: product.fragile,
            };
            assert!(
                (0..3).all(|axis| low[axis] >= 0 && unit.high[axis] <= room.sides[axis]),
                "outside: {block:?}"
            );
            // Nothing packed earlier may be in the way, whether in the unit's place or above it.
            let in_column = placed.iter().filter(|other| other.floor_shared_with(&unit) > 0);
            assert!(in_column.clone().all(|other| other.high[2] <= low[2]), "obstructed: {block:?}");
            let carriers: Vec<&Unit> = in_column.filter(|other| other.high[2] == low[2]).collect();
            assert!(low[2] == 0 || !carriers.is_empty(), "floating: {block:?}");
            assert!(carriers.iter().all(|other| !other.is_fragile), "on a fragile unit: {block:?}");
            let carried: i128 = carriers.iter().map(|other| other.floor_shared_with(&unit)).sum();
            let needed = unit.floor_shared_with(&unit) * i128::from(room.min_support);
            assert!(low[2] == 0 || carried * 1_000_000 >= needed, "too little support: {block:?}");
            placed.push(unit);
            units[block.item] += 1;
            weight += product.weight;
        }
    }
    assert!(weight <= room.max_weight, "too heavy: {weight}");
    units
}
