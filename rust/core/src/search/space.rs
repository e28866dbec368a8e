//! The cartons that the search may choose from: designed sizes or a catalogue, beside those that are kept.

use rand::RngExt;

use crate::estimate::cargo::Goods;
use crate::estimate::table::{Grain, common_divisor};
use crate::goods::{Product, Room};
use crate::loading::{Loading, max_load, weight_cap};
use crate::model::{Carton, Model};
use crate::sizes::Sizes;
use crate::units::{Length, Sides, longest_first, turns, volume};

use super::Random;

/// Where a carton comes from. Suites list their cartons in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    Kept(usize),
    Catalog(usize),
    Designed,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pick {
    pub carton: Carton,
    pub origin: Origin,
}

impl Pick {
    pub fn designed(carton: Carton) -> Self {
        Self { carton, origin: Origin::Designed }
    }

    pub fn is_kept(&self) -> bool {
        matches!(self.origin, Origin::Kept(_))
    }
}

/// The share of moves that change one side alone.
const ONE_SIDED: f64 = 0.75;

struct Stock {
    pick: Pick,
    room: Room,
    sorted_sides: [f32; 3],
}

pub struct Space<'m> {
    model: &'m Model,
    sizes: Sizes<'m>,
    pub kept: Vec<Pick>,
    /// Cheapest first.
    catalog: Option<Vec<Stock>>,
    /// The sides at which some max load changes, in order.
    breakpoints: Vec<Length>,
    /// Whether it matters which side is the height.
    keeps_height: bool,
}

/// How unlike two sizes are, however they are turned.
pub fn distance(a: Sides, b: Sides) -> f32 {
    sorted_distance(sorted_sides(a), sorted_sides(b))
}

fn sorted_sides(sides: Sides) -> [f32; 3] {
    longest_first(sides).map(|side| side as f32)
}

fn sorted_distance(a: [f32; 3], b: [f32; 3]) -> f32 {
    (0..3).map(|axis| (a[axis] - b[axis]).abs() / (a[axis] + b[axis])).sum()
}

fn holds(room: &Room, product: &Product) -> bool {
    volume(product.sides) <= volume(room.sides) && max_load(product, room, Loading::Block, 1) == 1
}

impl<'m> Space<'m> {
    pub fn new(model: &'m Model, keep: &[Carton], catalog: Option<&[Carton]>) -> Self {
        let stock = |(index, carton): (usize, &Carton)| Stock {
            pick: Pick { carton: *carton, origin: Origin::Catalog(index) },
            room: model.room(carton),
            sorted_sides: sorted_sides(carton.sides),
        };
        let by_price = |cartons: &[Carton]| {
            let mut stocks: Vec<Stock> = cartons.iter().enumerate().map(stock).collect();
            let price = |stock: &Stock| model.costs.lowest_price(&stock.pick.carton, 0);
            stocks.sort_by(|a, b| price(a).total_cmp(&price(b)));
            stocks
        };
        Self {
            model,
            sizes: Sizes::new(model),
            kept: keep
                .iter()
                .enumerate()
                .map(|(index, &carton)| Pick { carton, origin: Origin::Kept(index) })
                .collect(),
            catalog: catalog.map(by_price),
            breakpoints: Vec::new(),
            keeps_height: false,
        }
    }

    /// Learns which sides are worth trying for these goods.
    pub fn adapt_to(&mut self, goods: &[Goods]) {
        const MOST_IN_A_ROW: u32 = 40;
        let longest = longest_first(self.sizes.max)[0];
        let dense = self.model.rules.loading == Loading::Dense;
        let mut lengths: Vec<Length> = Vec::new();
        for goods in goods {
            let sides = goods.unit.sides;
            lengths.extend(goods.shares.iter().flat_map(|share| share.outline.sides));
            let in_a_row =
                if goods.shares.is_empty() { goods.largest_quantity().min(MOST_IN_A_ROW) } else { 1 };
            for (axis, side) in sides.into_iter().enumerate() {
                let rows =
                    (1..=Length::from(in_a_row)).map(|count| count * side).take_while(|&row| row <= longest);
                let beside = [0, sides[(axis + 1) % 3], sides[(axis + 2) % 3]];
                let beside = &beside[..if dense && in_a_row > 1 { 3 } else { 1 }];
                lengths.extend(rows.flat_map(|row| beside.iter().map(move |other| row + other)));
                if goods.largest_quantity() > in_a_row && goods.shares.is_empty() {
                    lengths.extend(
                        (0..longest / side)
                            .step_by((longest / side / 512).max(1) as usize)
                            .map(|n| longest / side * side - n * side),
                    );
                }
            }
        }
        lengths.sort_unstable();
        lengths.dedup();
        self.breakpoints =
            lengths.iter().map(|length| self.sizes.round_up(length + 2 * self.model.rules.padding)).collect();
        self.breakpoints.retain(|&side| side <= longest);
        self.breakpoints.dedup();
        self.keeps_height = goods.iter().any(|goods| goods.unit.upright);
    }

    /// Every suite of at most `k` cartons that the catalogue allows, if there are no more than `most`.
    pub fn all_suites(&self, k: usize, most: usize) -> Option<Vec<Vec<Pick>>> {
        let mut suites = vec![self.kept.clone()];
        for stock in self.catalog.as_ref()? {
            let open = suites.iter().filter(|suite| suite.len() < k);
            let longer: Vec<Vec<Pick>> = open.map(|suite| [suite, &[stock.pick][..]].concat()).collect();
            suites.extend(longer);
            if suites.len() > most {
                return None;
            }
        }
        // The fullest come first, so that a stopped search has one that ships the most.
        suites.sort_by_key(|suite| std::cmp::Reverse(suite.len()));
        Some(suites)
    }

    fn supplied_rooms(&self) -> impl Iterator<Item = Room> + '_ {
        let kept = self.kept.iter().map(|pick| self.model.room(&pick.carton));
        kept.chain(self.catalog.iter().flatten().map(|stock| stock.room))
    }

    /// The room at the size limits, whether or not the carrier would take it; none with a catalogue.
    fn designed_room(&self) -> Option<Room> {
        let rules = &self.model.rules;
        let sides = self.sizes.max.map(|side| (side - 2 * rules.padding).max(0));
        self.catalog.is_none().then_some(Room { sides, max_weight: rules.max_weight })
    }

    fn all_rooms(&self) -> impl Iterator<Item = Room> + '_ {
        self.supplied_rooms().chain(self.designed_room())
    }

    /// A room that no allowed carton exceeds.
    pub fn largest_room(&self) -> Room {
        self.all_rooms().fold(Room { sides: [0; 3], max_weight: 0 }, |most, room| Room {
            sides: [0, 1, 2].map(|axis| most.sides[axis].max(room.sides[axis])),
            max_weight: most.max_weight.max(room.max_weight),
        })
    }

    pub fn has_one_weight_limit(&self) -> bool {
        let heaviest = self.largest_room().max_weight;
        self.model.costs.freight.is_none() && self.all_rooms().all(|room| room.max_weight == heaviest)
    }

    pub fn grain(&self) -> Grain {
        let rules = &self.model.rules;
        let designed = common_divisor(rules.step, 2 * rules.padding);
        let largest = self.largest_room();
        Grain {
            divisor: self.supplied_rooms().flat_map(|room| room.sides).fold(designed, common_divisor),
            longest: longest_first(largest.sides)[0].max(1),
            heaviest: largest.max_weight.max(1),
        }
    }

    pub fn kept_holds(&self, product: &Product) -> bool {
        self.kept.iter().any(|pick| holds(&self.model.room(&pick.carton), product))
    }

    /// The cheapest carton on offer that holds the box.
    pub fn holding(&self, product: &Product) -> Option<Pick> {
        match &self.catalog {
            Some(catalog) => catalog.iter().find(|stock| holds(&stock.room, product)).map(|stock| stock.pick),
            None => self.sizes.holding(product).map(Pick::designed),
        }
    }

    /// The cheapest carton on offer that has the room of `pick` and also holds the box.
    pub fn widened(&self, pick: &Pick, product: &Product) -> Option<Pick> {
        let room = Product::new(self.model.room(&pick.carton).sides, 0, product.upright);
        self.holding(&room.enclosing(product))
    }

    /// The carton on offer that is most like this size.
    pub fn nearest(&self, sides: Sides) -> Option<Pick> {
        self.nearest_other(sides, Origin::Designed)
    }

    fn nearest_other(&self, sides: Sides, not: Origin) -> Option<Pick> {
        let Some(catalog) = &self.catalog else {
            let within_limits = || self.sizes.covering(self.sizes.nearest(sides)?, self.keeps_height);
            return self.sizes.covering(sides, self.keeps_height).or_else(within_limits).map(Pick::designed);
        };
        let wanted = sorted_sides(sides);
        let others = catalog.iter().filter(|stock| stock.pick.origin != not);
        let nearest = others
            .map(|stock| (sorted_distance(stock.sorted_sides, wanted), stock))
            .min_by(|a, b| a.0.total_cmp(&b.0));
        nearest.map(|(_, stock)| stock.pick)
    }

    /// Work that one proposal takes, in about nanoseconds.
    pub fn work_per_move(&self) -> u64 {
        300 + 4 * self.catalog.as_ref().map_or(0, Vec::len) as u64
    }

    /// A carton close to `pick`: each moved side changes by up to `reach` times its length.
    pub fn nearby(&self, pick: &Pick, reach: f64, random: &mut Random) -> Option<Pick> {
        let mut sides = pick.carton.sides;
        if let Some(catalog) = &self.catalog {
            if random.random_bool(0.1) {
                return catalog.get(random.random_range(0..catalog.len().max(1))).map(|stock| stock.pick);
            }
            let scatter = 0.3 * random.random::<f64>();
            let target =
                sides.map(|side| (side as f64 * (1.0 + random.random_range(-scatter..=scatter))) as Length);
            return self.nearest_other(target, pick.origin);
        }
        if self.keeps_height && random.random_bool(0.04) {
            return self.nearest(turns(sides)[random.random_range(2..6)]);
        }
        let first = random.random_range(0..3);
        let moved = if random.random_bool(ONE_SIDED) { 1 } else { random.random_range(2..=3) };
        for axis in (first..first + moved).map(|axis| axis % 3) {
            let share = random.random_range(-1.0..1.0_f64);
            sides[axis] = self.shifted(sides[axis], share * share.abs() * reach);
        }
        self.nearest(sides)
    }

    /// The first breakpoint past `side * (1 + share)`, seen from `side`.
    fn shifted(&self, side: Length, share: f64) -> Length {
        let target = side + (side as f64 * share) as Length;
        let index = if share > 0.0 {
            self.breakpoints.partition_point(|&point| point <= target)
        } else {
            self.breakpoints.partition_point(|&point| point < target).saturating_sub(1)
        };
        self.breakpoints.get(index).or(self.breakpoints.last()).copied().unwrap_or(side)
    }

    /// The designed cartons that differ from `pick` by one turn, or one breakpoint on one side.
    pub fn adjacent(&self, pick: &Pick) -> Vec<Pick> {
        if pick.origin != Origin::Designed {
            return Vec::new();
        }
        let stepped = [-1e-9, 1e-9].into_iter().flat_map(|share| {
            (0..3).map(move |axis| {
                let mut sides = pick.carton.sides;
                sides[axis] = self.shifted(sides[axis], share);
                sides
            })
        });
        let turned = turns(pick.carton.sides).into_iter().filter(|_| self.keeps_height);
        stepped.chain(turned).filter_map(|sides| self.nearest(sides)).filter(|other| other != pick).collect()
    }

    /// A carton made for some or all of one order.
    pub fn made_for(&self, goods: &Goods, units: u32, random: &mut Random) -> Option<Pick> {
        if !goods.shares.is_empty() {
            return self.holding(&goods.shares[random.random_range(0..goods.shares.len())].outline);
        }
        let largest = self.designed_room().unwrap_or_else(|| self.largest_room());
        let wanted =
            u64::from(units).div_ceil(random.random_range(1..=2)).min(weight_cap(&goods.unit, &largest));
        let mut counts = [1_u64; 3];
        let block = |counts: [u64; 3]| {
            let sides = [0, 1, 2].map(|axis| goods.unit.sides[axis] * counts[axis] as Length);
            Product::new(sides, goods.unit.weight, goods.unit.upright)
        };
        let mut refusals = random.random_range(1..6);
        while counts.iter().product::<u64>() < wanted && refusals > 0 {
            // Growing the shortest side most often leads to compact blocks.
            let extent = |axis: usize| goods.unit.sides[axis] * counts[axis] as Length;
            let axis =
                [(); 2].map(|()| random.random_range(0..3)).into_iter().min_by_key(|&axis| extent(axis))?;
            let mut grown = counts;
            grown[axis] += 1 + counts[axis] / 8;
            if holds(&largest, &block(grown)) { counts = grown } else { refusals -= 1 }
        }
        self.holding(&block(counts)).or_else(|| self.holding(&goods.unit))
    }
}
