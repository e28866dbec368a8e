//! What the cartons hold of one order. It knows no prices, and remembers each answer of the geometry.

mod fullest;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Parcel;
use super::lot::{Lot, LotLine, gathered};
use crate::budget::Budget;
use crate::budget::work::packing as work;
use crate::geometry::blocks::{packing_order, push_units};
use crate::geometry::fit::{Effort, fit};
use crate::geometry::layout::{LEEWAY, bulk, by_shape, extent, hardest_first, turns_into};
use crate::geometry::loading::{affordable_load, arrange, max_load};
use crate::geometry::separation::Verdict;
use crate::geometry::support::{admit, finish};
use crate::model::Loading;
use crate::model::product::{Block, Room, SizedLine};
use fullest::FullestParcels;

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

#[derive(Clone, Copy)]
enum Fit {
    /// Not found so far; this effort comes next.
    Open(Effort),
    No,
    /// One product, in its own loading.
    Loaded,
    /// By this one of the layouts.
    LaidOut(u32),
}

pub struct Packer<'a> {
    pub rooms: &'a [Room],
    /// Once it is spent, `holds` searches no more and `fullest_parcel` makes a single try.
    pub budget: Budget<'static>,
    /// Hardest first.
    pub lines: Vec<SizedLine>,
    /// Where the caller listed each line.
    listed: Vec<usize>,
    pub loading: Loading,
    /// Whether anything but size and weight can keep goods out of one parcel.
    has_rules: bool,
    /// For each line, the first line of its shape.
    shapes: Vec<usize>,
    /// For each line and carton, the most units in one block.
    block_loads: Vec<u64>,
    lots: Vec<Lot>,
    /// For each lot and carton.
    fits: Vec<Fit>,
    /// Those that the gate has admitted. A block's `item` is the first line of its shape.
    layouts: Vec<Vec<Block>>,
    ids: FxHashMap<Rc<[LotLine]>, LotId>,
    fullest: FullestParcels,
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
        let mut shapes: Vec<usize> = (0..lines.len()).collect();
        for line in 1..lines.len() {
            if lines[line].product.shape() == lines[line - 1].product.shape() {
                shapes[line] = shapes[line - 1];
            }
        }
        let has_rules = lines.iter().any(|line| line.product.group.is_named())
            || rooms.iter().any(|room| room.fill.is_set());
        let (lots, fits, layouts, ids, fullest) = Default::default();
        let packer = Self {
            rooms,
            budget: Budget::of_work(0),
            lines,
            listed,
            loading,
            has_rules,
            block_loads,
            lots,
            fits,
            layouts,
            shapes,
            ids,
            fullest,
        };
        packer.budget.spend(work::new_packer(packer.block_loads.len()));
        let fits_somewhere = |line| (0..rooms.len()).any(|carton| packer.block_load(line, carton) > 0);
        (!packer.lines.is_empty() && (0..packer.lines.len()).all(fits_somewhere)).then_some(packer)
    }

    /// For a random search. It differs from one search to the next, and repeats with the order.
    pub fn seed(&self) -> u64 {
        self.budget.spent() / work::COMPARISON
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
        self.budget.spend(work::known_lot(lines.len()));
        if let Some(&id) = self.ids.get(lines) {
            return id;
        }
        self.budget.spend(work::new_lot(lines.len(), self.rooms.len()));
        let lot = Lot::new(lines, &self.lines);
        let mut fits = std::mem::take(&mut self.fits);
        let first_look = |(carton, room): (usize, &Room)| {
            let is_possible = lot.weight <= room.max_weight
                && lot.volume <= bulk(room.sides) * LEEWAY
                && lot.order_lines().all(|line| self.block_load(line, carton) > 0)
                && self.keeps_rules(room, &lot);
            if is_possible { Fit::Open(Effort::Quick) } else { Fit::No }
        };
        fits.extend(self.rooms.iter().enumerate().map(first_look));
        self.fits = fits;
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

    fn slot(&self, carton: usize, lot: LotId) -> usize {
        lot.0 * self.rooms.len() + carton
    }

    pub fn rule_out(&mut self, carton: usize, lot: LotId) {
        let slot = self.slot(carton, lot);
        self.fits[slot] = Fit::No;
    }

    /// False if the lot is known not to fit.
    pub fn may_hold(&self, carton: usize, lot: LotId) -> bool {
        !matches!(self.fits[self.slot(carton, lot)], Fit::No)
    }

    /// Whether a layout is found with at most this effort.
    pub fn holds(&mut self, carton: usize, lot: LotId, effort: Effort) -> bool {
        let slot = self.slot(carton, lot);
        loop {
            match self.fits[slot] {
                Fit::Loaded | Fit::LaidOut(_) => return true,
                Fit::Open(next) if next <= effort && !self.budget.is_spent() => {
                    self.fits[slot] = self.search(carton, lot, next)
                }
                Fit::Open(_) | Fit::No => return false,
            }
        }
    }

    fn search(&mut self, carton: usize, id: LotId, effort: Effort) -> Fit {
        let (lot, room) = (self.lot(id), &self.rooms[carton]);
        if let [LotLine { line, units }] = *lot.lines {
            let load = affordable_load(&self.lines[line].product, room, self.loading, units, &self.budget);
            return if load == units { Fit::Loaded } else { Fit::No };
        }
        self.budget.spend(work::fit_question(lot.lines.len()));
        if !self.allows(carton, id) {
            return Fit::No;
        }
        if let Some(blocks) = self.borrowed(carton, id) {
            return self.keep(blocks);
        }
        match fit(&by_shape(lot.lines.iter().map(|&held| self.sized(held))), room, effort, &self.budget) {
            Verdict::Found(mut blocks) => {
                let mut shapes: Vec<usize> = lot.order_lines().map(|line| self.shapes[line]).collect();
                shapes.dedup();
                blocks.iter_mut().for_each(|block| block.item = shapes[block.item]);
                self.keep(blocks)
            }
            Verdict::OutOfSteps => effort.next().map_or(Fit::No, Fit::Open),
            Verdict::Impossible => Fit::No,
        }
    }

    /// Whether the room takes so many units of each line, whatever their size.
    fn allows(&self, carton: usize, lot: LotId) -> bool {
        let most = |line: usize| self.rooms[carton].most_units(&self.lines[line].product);
        self.lot(lot).lines.iter().all(|held| held.units <= most(held.line))
    }

    fn keeps_rules(&self, room: &Room, lot: &Lot) -> bool {
        !self.has_rules || room.allows(lot.lines.iter().map(|&held| self.sized(held)), lot.lines.len() > 1)
    }

    /// The lot's layout in some other carton, if it suits this one too.
    fn borrowed(&self, carton: usize, lot: LotId) -> Option<Vec<Block>> {
        let room = &self.rooms[carton];
        self.fits[self.slot(0, lot)..][..self.rooms.len()].iter().find_map(|&fit| {
            let Fit::LaidOut(layout) = fit else { return None };
            let blocks = &self.layouts[layout as usize];
            let is_inside = turns_into(extent(blocks), room.sides, self.any_upright(lot));
            is_inside.then(|| admit(blocks.clone(), &self.lines, room, &self.budget))?
        })
    }

    fn keep(&mut self, blocks: Vec<Block>) -> Fit {
        self.layouts.push(blocks);
        Fit::LaidOut(self.layouts.len() as u32 - 1)
    }

    fn any_upright(&self, lot: LotId) -> bool {
        self.lot(lot).order_lines().any(|line| self.lines[line].product.upright)
    }

    /// Whether any layout of the lot in the inner carton can be turned to fit the outer one.
    pub fn is_inside(&self, inner: usize, outer: usize, lot: LotId) -> bool {
        turns_into(self.rooms[inner].sides, self.rooms[outer].sides, self.any_upright(lot))
    }

    /// The lot of so many units of one line, which are at most the carton's max load.
    pub fn record_load(&mut self, carton: usize, load: LotLine) -> LotId {
        let lot = self.lot_of(&[load]);
        let slot = self.slot(carton, lot);
        self.fits[slot] = Fit::Loaded;
        lot
    }

    /// The lot in a layout of several lines, if the gate admits it. Each block's `item` is its line.
    pub fn record_layout(&mut self, carton: usize, blocks: Vec<Block>) -> Option<LotId> {
        let mut blocks = admit(blocks, &self.lines, &self.rooms[carton], &self.budget)?;
        let lot = self
            .lot_of(&gathered(blocks.iter().map(|block| LotLine { line: block.item, units: block.units() })));
        if !self.allows(carton, lot) || !self.keeps_rules(&self.rooms[carton], self.lot(lot)) {
            return None;
        }
        blocks.iter_mut().for_each(|block| block.item = self.shapes[block.item]);
        let slot = self.slot(carton, lot);
        self.fits[slot] = self.keep(blocks);
        Some(lot)
    }

    /// The goods of a finished parcel. Its layout is kept if some room takes it.
    pub fn recall(&mut self, parcel: &Parcel) -> LotId {
        let line_of = |block: &Block| {
            self.listed.iter().position(|&listed| listed == block.item).expect("it was ordered")
        };
        let blocks: Vec<Block> =
            parcel.blocks.iter().map(|block| Block { item: line_of(block), ..*block }).collect();
        let lot = self
            .lot_of(&gathered(blocks.iter().map(|block| LotLine { line: block.item, units: block.units() })));
        let (size, upright) = (extent(&blocks), self.any_upright(lot));
        for carton in
            (0..self.rooms.len()).filter(|_| blocks.iter().any(|block| block.item != blocks[0].item))
        {
            let is_inside = self.may_hold(carton, lot) && turns_into(size, self.rooms[carton].sides, upright);
            if is_inside && self.record_layout(carton, blocks.clone()).is_some() {
                break;
            }
        }
        lot
    }

    /// The placements of a batch that `holds` or `fullest_parcel` has vouched for.
    pub fn parcel(&self, batch: &Batch) -> Parcel {
        let (lot, room) = (self.lot(batch.lot), &self.rooms[batch.carton]);
        let mut layout = match self.fits[self.slot(batch.carton, batch.lot)] {
            Fit::LaidOut(layout) => finish(&self.layouts[layout as usize], &self.lines, room),
            Fit::Loaded => {
                Some(arrange(&self.lines[lot.hardest_line()].product, room, self.loading, lot.units()))
            }
            Fit::Open(_) | Fit::No => None,
        }
        .expect("a batch has a layout that stands in its carton");
        self.budget.spend(work::finished_parcel(layout.len()));
        // Deal each shape's places out to its lines, the heaviest at the bottom.
        layout.sort_by_key(|block| block.item);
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
        blocks.sort_by_key(packing_order);
        Parcel { carton: batch.carton, repeat: batch.repeat, blocks: blocks.into() }
    }

    pub fn sized(&self, LotLine { line, units }: LotLine) -> SizedLine {
        SizedLine { units, ..self.lines[line] }
    }
}
