//! The one checker of placements. It looks at each unit alone and shares no code with the packer.

use cartonx_core::model::product::{Block, Room, SizedLine};

struct Unit {
    low: [i64; 3],
    high: [i64; 3],
}

impl Unit {
    fn shares_floor_with(&self, other: &Self) -> bool {
        (0..2).all(|axis| self.low[axis] < other.high[axis] && other.low[axis] < self.high[axis])
    }
}

/// Panics unless the blocks can be packed in the order given. Returns the units of each item.
pub fn check(items: &[SizedLine], room: &Room, blocks: &[Block]) -> Vec<u64> {
    let mut placed: Vec<Unit> = Vec::new();
    let mut units = vec![0; items.len()];
    let mut weight = 0;
    for block in blocks {
        let product = items[block.item].product;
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
            let unit = Unit { low, high: [0, 1, 2].map(|axis| low[axis] + block.unit[axis]) };
            assert!(
                (0..3).all(|axis| low[axis] >= 0 && unit.high[axis] <= room.sides[axis]),
                "outside: {block:?}"
            );
            // Nothing packed earlier may be in the way, whether in the unit's place or above it.
            let mut in_column = placed.iter().filter(|other| other.shares_floor_with(&unit));
            assert!(in_column.clone().all(|other| other.high[2] <= low[2]), "obstructed: {block:?}");
            assert!(low[2] == 0 || in_column.any(|other| other.high[2] == low[2]), "floating: {block:?}");
            placed.push(unit);
            units[block.item] += 1;
            weight += product.weight;
        }
    }
    assert!(weight <= room.max_weight, "too heavy: {weight}");
    units
}
