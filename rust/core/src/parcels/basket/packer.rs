//! What the cartons hold of one order. It knows no prices, so all price lists share its answers.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Parcel;
use super::lot::{Lot, LotLine, gathered};
use crate::geometry::blocks::{push_units, settle};
use crate::geometry::budget::Budget;
use crate::geometry::fit::{Effort, fit};
use crate::geometry::layout::{
    LEEWAY, any_upright, bulk, by_shape, hardest_first, stand_on_fuller_end, turned_into, turns_into,
};
use crate::geometry::loading::{arrange, max_load};
use crate::geometry::recipe::fill;
use crate::geometry::separation::Verdict;
use crate::model::Loading;
use crate::model::product::{Block, Product, Room, SizedLine};
use crate::model::units::Weight;

/// A part of the order. Equal parts have equal ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LotId(usize);

/// Parcels that hold the same goods in the same carton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Batch {
    pub carton: usize,
    pub lot: LotId,
    pub repeat: u64,
}

#[derive(Clone)]
enum Fit {
    /// Not found so far; this effort comes next.
    Open(Effort),
    No,
    /// A block's `item` is one of the lot's shapes. Without blocks, it is one product's own loading.
    Yes(Option<Vec<Block>>),
}

pub struct Packer<'a> {
    pub rooms: &'a [Room],
    /// Once it is spent, `holds` searches no more and `filling` makes a single try.
    pub budget: Budget,
    /// Hardest first.
    pub lines: Vec<SizedLine>,
    /// Where the caller listed each line.
    listed: Vec<usize>,
    loading: Loading,
    /// For each line and carton, the most units in one block.
    block_loads: Vec<u64>,
    lots: Vec<Lot>,
    /// For each lot and carton.
    fits: Vec<Vec<Fit>>,
    ids: FxHashMap<Rc<[LotLine]>, LotId>,
    fillings: FxHashMap<(LotId, usize, Weight, usize), LotId>,
}

impl<'a> Packer<'a> {
    /// Fails if some unit fits no room.
    pub fn new(lines: &[SizedLine], rooms: &'a [Room], loading: Loading) -> Option<Self> {
        let (lines, listed) = hardest_first(lines);
        let in_blocks = |line: &SizedLine| {
            let product = line.product;
            rooms.iter().map(move |room| max_load(&product, room, Loading::Block, u64::MAX))
        };
        let block_loads = lines.iter().flat_map(in_blocks).collect();
        let (lots, fits, ids, fillings) = Default::default();
        let packer = Self {
            rooms,
            budget: Budget::new(0),
            lines,
            listed,
            loading,
            block_loads,
            lots,
            fits,
            ids,
            fillings,
        };
        let fits_somewhere = |line| (0..rooms.len()).any(|carton| packer.block_load(line, carton) > 0);
        (!packer.lines.is_empty() && (0..packer.lines.len()).all(fits_somewhere)).then_some(packer)
    }

    pub fn block_load(&self, line: usize, carton: usize) -> u64 {
        self.block_loads[line * self.rooms.len() + carton]
    }

    pub fn lot(&self, id: LotId) -> &Lot {
        &self.lots[id.0]
    }

    pub fn whole_order(&mut self) -> LotId {
        let lines =
            self.lines.iter().enumerate().map(|(line, &SizedLine { units, .. })| LotLine { line, units });
        self.lot_of(&lines.collect::<Vec<_>>())
    }

    pub fn lot_of(&mut self, lines: &[LotLine]) -> LotId {
        self.budget.spend(10 + lines.len());
        if let Some(&id) = self.ids.get(lines) {
            return id;
        }
        self.budget.spend(50 + self.rooms.len() * (2 + lines.len() / 4));
        let lot = Lot::new(lines, &self.lines);
        let first_look = |(carton, room): (usize, &Room)| {
            let is_possible = lot.weight <= room.max_weight
                && lot.volume <= bulk(room.sides) * LEEWAY
                && lot.order_lines().all(|line| self.block_load(line, carton) > 0);
            if is_possible { Fit::Open(Effort::Quick) } else { Fit::No }
        };
        let fits = self.rooms.iter().enumerate().map(first_look).collect();
        self.fits.push(fits);
        let id = LotId(self.lots.len());
        self.ids.insert(lot.lines.clone(), id);
        self.lots.push(lot);
        id
    }

    pub fn lot_in(&mut self, batches: &[Batch]) -> LotId {
        let lines = batches.iter().flat_map(|batch| {
            let repeated = |held: &LotLine| LotLine { units: held.units * batch.repeat, ..*held };
            self.lot(batch.lot).lines.iter().map(repeated)
        });
        self.lot_of(&gathered(lines))
    }

    /// What remains of a lot once a part is taken from it so many times, if anything does.
    pub fn rest(&mut self, lot: LotId, part: LotId, times: u64) -> Option<LotId> {
        let rest = self.lot(lot).without(self.lot(part), times);
        (!rest.is_empty()).then(|| self.lot_of(&rest))
    }

    /// False if the lot is known not to fit.
    pub fn may_hold(&self, carton: usize, lot: LotId) -> bool {
        !matches!(self.fits[lot.0][carton], Fit::No)
    }

    /// Whether a layout is found with at most this effort.
    pub fn holds(&mut self, carton: usize, lot: LotId, effort: Effort) -> bool {
        loop {
            match self.fits[lot.0][carton] {
                Fit::Yes(_) => return true,
                Fit::Open(next) if next <= effort && !self.budget.is_spent() => {
                    self.fits[lot.0][carton] = self.search(carton, lot, next)
                }
                Fit::Open(_) | Fit::No => return false,
            }
        }
    }

    fn search(&self, carton: usize, id: LotId, effort: Effort) -> Fit {
        let (lot, room) = (self.lot(id), &self.rooms[carton]);
        if let Some(SizedLine { product, units }) = self.only_line(lot) {
            return if self.budget.max_load(&product, room, self.loading, units) == units {
                Fit::Yes(None)
            } else {
                Fit::No
            };
        }
        self.budget.spend(100 + 10 * lot.lines.len());
        let shapes = by_shape(self.goods_of(lot));
        let borrowed = || {
            let upright = any_upright(&shapes);
            self.fits[id.0].iter().find_map(|fit| match fit {
                Fit::Yes(Some(blocks)) => turned_into(blocks, room.sides, upright),
                _ => None,
            })
        };
        let verdict = match fit(&shapes, room.sides, effort, &self.budget) {
            Verdict::OutOfSteps => borrowed().map_or(Verdict::OutOfSteps, Verdict::Found),
            settled => settled,
        };
        match verdict {
            Verdict::Found(blocks) => Fit::Yes(Some(blocks)),
            Verdict::OutOfSteps => effort.next().map_or(Fit::No, Fit::Open),
            Verdict::Impossible => Fit::No,
        }
    }

    /// Whether any layout of the lot in the inner carton can be turned to fit the outer one.
    pub fn is_inside(&self, inner: usize, outer: usize, lot: LotId) -> bool {
        let upright = self.goods_of(self.lot(lot)).any(|line| line.product.upright);
        turns_into(self.rooms[inner].sides, self.rooms[outer].sides, upright)
    }

    /// As much of the lot as goes into the carton within `max_weight`, with a unit of its first line.
    /// That unit must fit.
    pub fn filling(&mut self, carton: usize, lot: LotId, max_weight: Weight, tries: usize) -> LotId {
        let key = (lot, carton, max_weight, tries);
        if let Some(&part) = self.fillings.get(&key) {
            return part;
        }
        let room = Room { max_weight, ..self.rooms[carton] };
        let fitting: Vec<LotLine> = self
            .lot(lot)
            .lines
            .iter()
            .copied()
            .filter(|held| self.block_load(held.line, carton) > 0)
            .collect();
        let lines: Vec<SizedLine> = fitting.iter().map(|&held| self.sized(held)).collect();
        self.budget.spend(100 + 10 * lines.len());
        let mut blocks =
            if lines.len() > 1 { fill(&lines, &room, tries, &self.budget).blocks } else { Vec::new() };
        let SizedLine { product, units: wanted } = lines[0];
        let alone = self.budget.max_load(&product, &room, self.loading, wanted);
        let mixed_volume: f64 = blocks.iter().map(|block| bulk(block.unit) * block.units() as f64).sum();
        let is_mixed =
            blocks.iter().any(|block| block.item > 0) && mixed_volume >= bulk(product.sides) * alone as f64;
        let part = if is_mixed {
            let lines = blocks.iter().map(|block| LotLine { units: block.units(), ..fitting[block.item] });
            self.lot_of(&gathered(lines))
        } else {
            self.lot_of(&[LotLine { units: alone, ..fitting[0] }])
        };
        if is_mixed {
            let shapes = by_shape(self.goods_of(self.lot(part)));
            let places: FxHashMap<Product, usize> =
                shapes.iter().map(|shape| shape.product).zip(0..).collect();
            for block in &mut blocks {
                block.item = places[&Product { weight: 0, ..lines[block.item].product }];
            }
        }
        self.fits[part.0][carton] = Fit::Yes(is_mixed.then_some(blocks));
        // One that was cut short may be bettered under the next budget.
        if !self.budget.is_spent() {
            self.fillings.insert(key, part);
        }
        part
    }

    /// The placements of a batch that `holds` or `filling` has vouched for.
    pub fn parcel(&self, batch: &Batch) -> Parcel {
        let (lot, room) = (self.lot(batch.lot), &self.rooms[batch.carton]);
        let shapes = by_shape(self.goods_of(lot));
        let layout = match &self.fits[batch.lot.0][batch.carton] {
            Fit::Yes(Some(blocks)) => turned_into(blocks, room.sides, any_upright(&shapes)),
            Fit::Yes(None) => Some(arrange(&shapes[0].product, room, self.loading, shapes[0].units)),
            Fit::Open(_) | Fit::No => None,
        };
        let mut layout = layout.expect("a batch has a layout that fits its carton");
        stand_on_fuller_end(&mut layout);
        // Deal each shape's places out to its lines, the heaviest at the bottom.
        layout.sort_by_key(|block| (block.item, block.origin[2]));
        let mut blocks = Vec::with_capacity(layout.len());
        let (mut place, mut used) = (0, 0);
        for &LotLine { line, units: mut left } in lot.lines.iter() {
            while left > 0 {
                let block = Block { item: self.listed[line], ..layout[place] };
                let taken = left.min(block.units() - used);
                push_units(&block, used..used + taken, &mut blocks);
                left -= taken;
                (place, used) =
                    if used + taken == block.units() { (place + 1, 0) } else { (place, used + taken) };
            }
        }
        Parcel { carton: batch.carton, repeat: batch.repeat, blocks: settle(blocks) }
    }

    fn goods_of(&self, lot: &Lot) -> impl Iterator<Item = SizedLine> {
        lot.lines.iter().map(|&held| self.sized(held))
    }

    fn sized(&self, LotLine { line, units }: LotLine) -> SizedLine {
        SizedLine { units, ..self.lines[line] }
    }

    fn only_line(&self, lot: &Lot) -> Option<SizedLine> {
        let mut contents = self.goods_of(lot);
        contents.next().filter(|_| contents.next().is_none())
    }
}
