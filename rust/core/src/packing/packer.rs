//! What the cartons hold of one order. It knows no prices, so all price lists share its answers.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Parcel;
use super::fit::{Effort, fit};
use super::layout::{
    LEEWAY, any_upright, bulk, by_shape, hardest_first, stand_on_fuller_end, turned_into, turns_into,
    weight_of,
};
use super::recipe::fill;
use super::separation::Outcome;
use crate::goods::{Block, Item, Product, Room};
use crate::loading::blocks::{push_units, settle};
use crate::loading::{Loading, arrange, max_load};
use crate::units::Weight;

/// A part of the order. Equal parts have equal ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LotId(usize);

/// Parcels that hold the same goods in the same carton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Load {
    pub carton: usize,
    pub lot: LotId,
    pub repeat: u64,
}

pub struct Lot {
    /// The units of each of the packer's items.
    pub units: Rc<[u64]>,
    pub volume: f64,
    pub weight: Weight,
    /// For each carton.
    fits: Vec<Fit>,
}

impl Lot {
    /// The items that it has units of, hardest first.
    pub fn items(&self) -> impl Iterator<Item = usize> {
        (0..self.units.len()).filter(|&item| self.units[item] > 0)
    }

    pub fn first_item(&self) -> usize {
        self.items().next().expect("a lot is never empty")
    }
}

#[derive(Clone)]
enum Fit {
    /// Not found so far; this effort comes next.
    Open(Effort),
    No,
    /// The blocks' items index the lot's shapes. Without blocks, it is one product's own loading.
    Yes(Option<Vec<Block>>),
}

pub struct Packer<'a> {
    pub rooms: &'a [Room],
    /// Hardest first.
    pub items: Vec<Item>,
    /// Where the caller listed each item.
    lines: Vec<usize>,
    loading: Loading,
    /// For each item and carton, the most units in one block.
    block_loads: Vec<u64>,
    lots: Vec<Lot>,
    ids: FxHashMap<Rc<[u64]>, LotId>,
    fillings: FxHashMap<(LotId, usize, Weight, usize), LotId>,
}

impl<'a> Packer<'a> {
    /// Fails if some unit fits no room.
    pub fn new(items: &[Item], rooms: &'a [Room], loading: Loading) -> Option<Self> {
        let (items, lines) = hardest_first(items);
        let loads = |item: &Item| {
            let product = item.product;
            rooms.iter().map(move |room| max_load(&product, room, Loading::Block, u64::MAX))
        };
        let block_loads = items.iter().flat_map(loads).collect();
        let (lots, ids, fillings) = Default::default();
        let packer = Self { rooms, items, lines, loading, block_loads, lots, ids, fillings };
        let fits_somewhere = |item| (0..rooms.len()).any(|carton| packer.block_load(item, carton) > 0);
        (!packer.items.is_empty() && (0..packer.items.len()).all(fits_somewhere)).then_some(packer)
    }

    pub fn block_load(&self, item: usize, carton: usize) -> u64 {
        self.block_loads[item * self.rooms.len() + carton]
    }

    pub fn lot(&self, id: LotId) -> &Lot {
        &self.lots[id.0]
    }

    pub fn whole_order(&mut self) -> LotId {
        self.lot_of(&self.items.iter().map(|item| item.units).collect::<Vec<_>>())
    }

    pub fn lot_of(&mut self, units: &[u64]) -> LotId {
        if let Some(&id) = self.ids.get(units) {
            return id;
        }
        let mut lot = Lot { units: units.into(), volume: 0.0, weight: 0, fits: Vec::new() };
        for (item, &units) in self.items.iter().zip(units) {
            lot.volume += bulk(item.product.sides) * units as f64;
            lot.weight = lot.weight.saturating_add(weight_of(&item.product, units));
        }
        let first_look = |(carton, room): (usize, &Room)| {
            let is_possible = lot.weight <= room.max_weight
                && lot.volume <= bulk(room.sides) * LEEWAY
                && lot.items().all(|item| self.block_load(item, carton) > 0);
            if is_possible { Fit::Open(Effort::Quick) } else { Fit::No }
        };
        lot.fits = self.rooms.iter().enumerate().map(first_look).collect();
        let id = LotId(self.lots.len());
        self.ids.insert(lot.units.clone(), id);
        self.lots.push(lot);
        id
    }

    pub fn lot_in(&mut self, loads: &[Load]) -> LotId {
        let units_of =
            |item: usize| loads.iter().map(|load| self.lot(load.lot).units[item] * load.repeat).sum();
        self.lot_of(&(0..self.items.len()).map(units_of).collect::<Vec<u64>>())
    }

    /// What remains of a lot once a part is taken from it so many times, if anything does.
    pub fn rest(&mut self, lot: LotId, part: LotId, times: u64) -> Option<LotId> {
        let pairs = self.lot(lot).units.iter().zip(self.lot(part).units.iter());
        let units: Vec<u64> = pairs.map(|(all, part)| all - part * times).collect();
        units.iter().any(|&units| units > 0).then(|| self.lot_of(&units))
    }

    /// False if the lot is known not to fit.
    pub fn may_hold(&self, carton: usize, lot: LotId) -> bool {
        !matches!(self.lot(lot).fits[carton], Fit::No)
    }

    /// Whether a layout is found with at most this effort.
    pub fn holds(&mut self, carton: usize, lot: LotId, effort: Effort) -> bool {
        loop {
            match self.lot(lot).fits[carton] {
                Fit::Yes(_) => return true,
                Fit::Open(next) if next <= effort => {
                    self.lots[lot.0].fits[carton] = self.search(carton, lot, next)
                }
                Fit::Open(_) | Fit::No => return false,
            }
        }
    }

    fn search(&self, carton: usize, lot: LotId, effort: Effort) -> Fit {
        let (lot, room) = (self.lot(lot), &self.rooms[carton]);
        if let Some(Item { product, units }) = self.only_item(lot) {
            return if max_load(&product, room, self.loading, units) == units {
                Fit::Yes(None)
            } else {
                Fit::No
            };
        }
        let shapes = by_shape(self.items_of(lot));
        let borrowed = || {
            let upright = any_upright(&shapes);
            lot.fits.iter().find_map(|fit| match fit {
                Fit::Yes(Some(blocks)) => turned_into(blocks, room.sides, upright),
                _ => None,
            })
        };
        let outcome = match fit(&shapes, room.sides, effort) {
            Outcome::OutOfSteps => borrowed().map_or(Outcome::OutOfSteps, Outcome::Found),
            settled => settled,
        };
        match outcome {
            Outcome::Found(blocks) => Fit::Yes(Some(blocks)),
            Outcome::OutOfSteps => effort.next().map_or(Fit::No, Fit::Open),
            Outcome::Impossible => Fit::No,
        }
    }

    /// Whether any layout of the lot in the inner carton can be turned to fit the outer one.
    pub fn is_inside(&self, inner: usize, outer: usize, lot: LotId) -> bool {
        let upright = self.items_of(self.lot(lot)).any(|item| item.product.upright);
        turns_into(self.rooms[inner].sides, self.rooms[outer].sides, upright)
    }

    /// As much of the lot as goes into the carton within `max_weight`, with a unit of its first item.
    /// That unit must fit.
    pub fn filling(&mut self, carton: usize, lot: LotId, max_weight: Weight, tries: usize) -> LotId {
        let key = (lot, carton, max_weight, tries);
        if let Some(&part) = self.fillings.get(&key) {
            return part;
        }
        let room = Room { max_weight, ..self.rooms[carton] };
        let fitting: Vec<usize> =
            self.lot(lot).items().filter(|&item| self.block_load(item, carton) > 0).collect();
        let items: Vec<Item> = fitting
            .iter()
            .map(|&item| Item { units: self.lot(lot).units[item], ..self.items[item] })
            .collect();
        let mut blocks = if items.len() > 1 { fill(&items, &room, tries).blocks } else { Vec::new() };
        let mut units = vec![0; self.items.len()];
        let Item { product, units: wanted } = items[0];
        let alone = max_load(&product, &room, self.loading, wanted);
        let mixed_volume: f64 = blocks.iter().map(|block| bulk(block.unit) * block.units() as f64).sum();
        let is_mixed =
            blocks.iter().any(|block| block.item > 0) && mixed_volume >= bulk(product.sides) * alone as f64;
        if is_mixed {
            blocks.iter().for_each(|block| units[fitting[block.item]] += block.units());
        } else {
            units[fitting[0]] = alone;
        }
        let part = self.lot_of(&units);
        if is_mixed {
            let shapes = by_shape(self.items_of(self.lot(part)));
            for block in &mut blocks {
                let shape = Product { weight: 0, ..items[block.item].product };
                block.item = shapes.iter().take_while(|other| other.product != shape).count();
            }
        }
        self.lots[part.0].fits[carton] = Fit::Yes(is_mixed.then_some(blocks));
        self.fillings.insert(key, part);
        part
    }

    /// The placements of a load that `holds` or `filling` has vouched for.
    pub fn parcel(&self, load: &Load) -> Parcel {
        let (lot, room) = (self.lot(load.lot), &self.rooms[load.carton]);
        let shapes = by_shape(self.items_of(lot));
        let layout = match &lot.fits[load.carton] {
            Fit::Yes(Some(blocks)) => turned_into(blocks, room.sides, any_upright(&shapes)),
            Fit::Yes(None) => Some(arrange(&shapes[0].product, room, self.loading, shapes[0].units)),
            Fit::Open(_) | Fit::No => None,
        };
        let mut layout = layout.expect("a load has a layout that fits its carton");
        stand_on_fuller_end(&mut layout);
        // Deal each shape's places out to its items, the heaviest at the bottom.
        layout.sort_by_key(|block| (block.item, block.origin[2]));
        let mut blocks = Vec::with_capacity(layout.len());
        let (mut place, mut used) = (0, 0);
        for item in lot.items() {
            let mut left = lot.units[item];
            while left > 0 {
                let block = Block { item: self.lines[item], ..layout[place] };
                let taken = left.min(block.units() - used);
                push_units(&block, used..used + taken, &mut blocks);
                left -= taken;
                (place, used) =
                    if used + taken == block.units() { (place + 1, 0) } else { (place, used + taken) };
            }
        }
        Parcel { carton: load.carton, repeat: load.repeat, blocks: settle(blocks) }
    }

    fn items_of(&self, lot: &Lot) -> impl Iterator<Item = Item> {
        lot.items().map(|item| Item { units: lot.units[item], ..self.items[item] })
    }

    fn only_item(&self, lot: &Lot) -> Option<Item> {
        let mut contents = self.items_of(lot);
        contents.next().filter(|_| contents.next().is_none())
    }
}
