//! The cartons that the search may choose from: designed sizes or a catalogue, beside those that are kept.

mod moves;

pub use moves::Moves;

use crate::lanes::loads::{Grain, common_divisor};
use crate::model::product::{Product, Room};
use crate::model::sizes::Sizes;
use crate::model::units::{Length, Sides, longest_first};
use crate::model::{Carton, Model};

use super::parameters::Parameters;

/// Where a carton comes from. Suites list their cartons in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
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

struct Stock {
    pick: Pick,
    room: Room,
    /// A carrier may take the carton cut down, and refuse it whole.
    cut_rooms: Vec<Room>,
    sorted_sides: [f32; 3],
}

impl Stock {
    fn rooms(&self) -> impl Iterator<Item = &Room> {
        std::iter::once(&self.room).chain(&self.cut_rooms)
    }
}

pub struct AllowedCartons<'m> {
    model: &'m Model,
    pub parameters: &'m Parameters,
    sizes: Sizes<'m>,
    pub kept: Vec<Pick>,
    /// Cheapest first.
    catalog: Option<Vec<Stock>>,
    /// The sides at which some max load changes, in order.
    critical_sides: Vec<Length>,
    /// Whether it matters which side is the height.
    keeps_height: bool,
    most_depths: usize,
    most_free_depths: usize,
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

impl<'m> AllowedCartons<'m> {
    pub fn new(
        model: &'m Model,
        parameters: &'m Parameters,
        keep: &[Carton],
        catalog: Option<&[Carton]>,
    ) -> Self {
        let stock = |(index, carton): (usize, &Carton)| Stock {
            pick: Pick { carton: *carton, origin: Origin::Catalog(index) },
            room: model.package(carton).room,
            cut_rooms: carton.cuts().map(|cut| model.package(&cut).room).collect(),
            sorted_sides: sorted_sides(carton.sides),
        };
        let by_price = |cartons: &[Carton]| {
            let mut stocks: Vec<Stock> = cartons.iter().enumerate().map(stock).collect();
            let price = |stock: &Stock| model.lowest_price(&stock.pick.carton);
            stocks.sort_by(|a, b| price(a).total_cmp(&price(b)));
            stocks
        };
        let most_scores =
            |cartons: &[Carton]| cartons.iter().map(|each| each.scores.len()).fold(0, usize::max);
        let most_free_depths = 1 + catalog.map_or(model.rules.most_scores, most_scores);
        Self {
            model,
            parameters,
            sizes: Sizes::new(model),
            kept: keep
                .iter()
                .enumerate()
                .map(|(index, &carton)| Pick { carton, origin: Origin::Kept(index) })
                .collect(),
            catalog: catalog.map(by_price),
            critical_sides: Vec::new(),
            keeps_height: false,
            most_depths: most_free_depths.max(1 + most_scores(keep)),
            most_free_depths,
        }
    }

    /// Of any allowed carton, its whole height included.
    pub fn most_depths(&self) -> usize {
        self.most_depths
    }

    /// The same without the kept cartons, which no trial changes.
    pub fn most_free_depths(&self) -> usize {
        self.most_free_depths
    }

    /// Whether the search chooses scored lines.
    pub fn designs_scores(&self) -> bool {
        self.catalog.is_none() && self.model.rules.most_scores > 0
    }

    /// A designed carton gets those of the depths that it may have. Any other keeps its own.
    pub fn scored(&self, pick: Pick, depths: impl IntoIterator<Item = Length>) -> Pick {
        if self.designs_scores() {
            Pick { carton: self.sizes.scored(pick.carton, depths), ..pick }
        } else {
            pick
        }
    }

    /// The carton on offer that is most like this size, with the scores of the other.
    pub fn resized(&self, carton: &Carton, sides: Sides) -> Option<Pick> {
        self.nearest(sides).map(|pick| self.scored(pick, carton.scores.iter().copied()))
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

    fn kept_rooms(&self) -> impl Iterator<Item = Room> + '_ {
        self.kept.iter().flat_map(|pick| self.model.packages(&[pick.carton])).map(|package| package.room)
    }

    fn supplied_rooms(&self) -> impl Iterator<Item = Room> + '_ {
        self.kept_rooms().chain(self.catalog.iter().flatten().flat_map(Stock::rooms).copied())
    }

    /// None with a catalogue.
    fn designed_room(&self) -> Option<Room> {
        self.catalog.is_none().then(|| self.sizes.largest_room())
    }

    fn all_rooms(&self) -> impl Iterator<Item = Room> + '_ {
        self.supplied_rooms().chain(self.designed_room())
    }

    /// A room that no allowed carton exceeds.
    pub fn largest_room(&self) -> Room {
        let around = |most: Room, room: Room| Room {
            sides: [0, 1, 2].map(|axis| most.sides[axis].max(room.sides[axis])),
            max_weight: most.max_weight.max(room.max_weight),
            fill: std::cmp::max_by_key(most.fill, room.fill, |fill| fill.most),
            ..room
        };
        self.all_rooms().reduce(around).unwrap_or(Room::new([0; 3], 0))
    }

    pub fn has_one_weight_limit(&self) -> bool {
        let heaviest = self.largest_room().max_weight;
        let is_plain = self.model.costs.freight.is_none()
            && self.model.mailers.is_empty()
            && !self.model.rules.weigh_carton;
        is_plain && self.all_rooms().all(|room| room.max_weight == heaviest)
    }

    pub fn grain(&self) -> Grain {
        let rules = &self.model.rules;
        let designed = common_divisor(rules.step, rules.walls.allowance());
        let largest = self.largest_room();
        Grain {
            divisor: self.supplied_rooms().flat_map(|room| room.sides).fold(designed, common_divisor),
            longest: longest_first(largest.sides)[0].max(1),
            heaviest: largest.max_weight.max(1),
        }
    }

    pub fn kept_holds(&self, product: &Product) -> bool {
        self.kept_rooms().any(|room| room.holds_one(product))
    }

    /// The cheapest carton on offer that holds the box.
    pub fn holding(&self, product: &Product) -> Option<Pick> {
        match &self.catalog {
            Some(catalog) => {
                let holds = |stock: &&Stock| stock.rooms().any(|room| room.holds_one(product));
                catalog.iter().find(holds).map(|stock| stock.pick)
            }
            None => self.sizes.holding(product).map(Pick::designed),
        }
    }

    /// The designed carton at the size limits.
    pub fn largest(&self) -> Option<Pick> {
        self.catalog
            .is_none()
            .then(|| self.sizes.nearest(self.sizes.max))?
            .map(Carton::plain)
            .map(Pick::designed)
    }

    /// The cheapest carton on offer that has the room of `pick` and also holds the box.
    pub fn widened(&self, pick: &Pick, product: &Product) -> Option<Pick> {
        let room = Product::new(self.model.package(&pick.carton).room.sides, 0, product.upright);
        self.holding(&room.enclosing(product))
            .map(|wider| self.scored(wider, pick.carton.scores.iter().copied()))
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
}
