//! A carton, compiled once into all that pricing and the estimate read.
//!
//! It is two things. A *package* is what a parcel travels in: its room, its price and its freight. An *account* is what
//! is bought: the parcels that count together toward a tier. A carton with scored lines is a package for each of its
//! depths, and they share one account.

use super::Model;
use super::product::Room;
use super::scores::Scores;
use super::tariff::{FreightCurve, Margin, Service, Shell};
use super::tiers::Tier;
use super::units::{Length, Sides, Weight, cubic_metres, metres};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Carton {
    /// Inner length, width and height.
    pub sides: Sides,
    /// Replaces the board cost.
    pub price: Option<f64>,
    /// Replaces the general limit.
    pub max_weight: Option<Weight>,
    /// Replaces the weight of the board.
    pub tare: Option<Weight>,
    pub scores: Scores,
    /// The score to which it has been cut down. That changes its inside and its outside, but not its board.
    pub cut_to: Option<Length>,
}

impl Carton {
    pub fn plain(sides: Sides) -> Self {
        Self { sides, price: None, max_weight: None, tare: None, scores: Scores::default(), cut_to: None }
    }

    /// The inner sides of a parcel.
    #[inline]
    pub fn as_sent(&self) -> Sides {
        [self.sides[0], self.sides[1], self.cut_to.unwrap_or(self.sides[2])]
    }

    /// The carton cut down to each of its scores.
    pub fn cuts(&self) -> impl Iterator<Item = Self> {
        self.scores.iter().map(|&depth| Self { cut_to: Some(depth), ..*self })
    }
}

/// What a parcel travels in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Packaging {
    /// One of the suite's packages.
    Carton(usize),
    Mailer(usize),
    OwnBox,
    /// A whole order, boxed by hand.
    Custom,
}

impl Packaging {
    /// The *stock* is a suite's packages, and after them the mailers.
    pub fn in_stock(stock: usize, cartons: usize) -> Self {
        stock.checked_sub(cartons).map_or(Self::Carton(stock), Self::Mailer)
    }
}

/// A price that may follow the tiers.
#[derive(Clone, Copy, Debug)]
pub struct Rate {
    /// The board that is paid for by tier: none if the carton has its own price.
    pub tiered_m2: f64,
    pub flat: f64,
}

impl Rate {
    pub fn at(&self, tier: &Tier) -> f64 {
        self.tiered_m2 * tier.per_m2 + self.flat
    }

    pub fn is_tiered(&self) -> bool {
        self.tiered_m2 > 0.0
    }

    /// The parcels that it takes to pay this tier's price; none where tiers change nothing.
    pub fn threshold(&self, tier: &Tier) -> Option<f64> {
        self.is_tiered().then_some(tier.from)
    }
}

#[derive(Clone, Debug)]
pub struct Package<'m> {
    /// Inner sides, as ordered or as cut.
    pub sides: Sides,
    /// What it can take. It is empty if the carrier refuses even the empty package.
    pub room: Room,
    /// What one more parcel costs, freight aside.
    ///
    /// Fill is linear in volume, so a parcel is charged as if it were empty and the goods are credited once.
    pub rate: Rate,
    pub freight: FreightCurve<'m>,
}

#[derive(Clone, Copy, Debug)]
pub struct Account {
    pub board_m2: f64,
    /// The parts of a parcel's price that are the same in each of its packages.
    pub board: Rate,
    pub tape: f64,
}

/// Some cartons as packages and accounts.
#[derive(Clone, Debug)]
pub struct Suite<'m> {
    /// One for each package: first each carton whole, and then each one's cuts.
    pub cartons: Vec<Carton>,
    /// One for each whole carton.
    pub accounts: Vec<Account>,
    pub packages: Vec<Package<'m>>,
    /// For each package.
    pub account_of: Vec<usize>,
}

impl Suite<'_> {
    /// For each account, the rate of its whole carton.
    pub fn account_rates(&self) -> Vec<Rate> {
        self.packages[..self.accounts.len()].iter().map(|package| package.rate).collect()
    }
}

/// The cartons in the order of a suite's packages, each with its account.
pub fn whole_and_cut(cartons: &[Carton]) -> impl Iterator<Item = (usize, Carton)> {
    let cuts =
        cartons.iter().enumerate().flat_map(|(account, carton)| carton.cuts().map(move |cut| (account, cut)));
    cartons.iter().copied().enumerate().chain(cuts)
}

/// A cut's choosing price, from its carton's. A deep discount on that must not make the cut free.
pub fn price_when_cut(choosing_price: f64, whole: Rate, cut: Rate) -> f64 {
    const LEAST_SHARE: f64 = 0.01;
    (choosing_price + (cut.flat - whole.flat)).max(LEAST_SHARE * choosing_price.min(cut.flat))
}

impl Package<'_> {
    /// The price of one parcel with these goods, on the scale of `rate`.
    pub fn parcel_price(&self, tier: &Tier, goods: Weight) -> f64 {
        self.rate.at(tier) + self.freight.charge(goods)
    }
}

impl Model {
    #[inline]
    pub fn account(&self, carton: &Carton) -> Account {
        let (costs, board_m2) = (&self.costs, self.shell(carton).board_m2);
        let board = match carton.price {
            Some(price) => Rate { tiered_m2: 0.0, flat: price },
            None => Rate { tiered_m2: board_m2, flat: costs.board_per_carton },
        };
        let [seam, _] = costs.opening(carton.sides);
        Account { board_m2, board, tape: 2.0 * metres(seam + costs.tape_overlap) * costs.tape_per_m }
    }

    #[inline]
    pub fn package(&self, carton: &Carton) -> Package<'_> {
        let Account { board, tape, .. } = self.account(carton);
        let sides = carton.as_sent();
        let cutting = if carton.cut_to.is_some() { self.costs.per_cut } else { 0.0 };
        let material = tape + self.costs.fill(cubic_metres(sides)) + cutting;
        self.compile(&self.shell(carton), sides, self.own_room(carton), board, material)
    }

    pub fn suite(&self, cartons: &[Carton]) -> Suite<'_> {
        let (account_of, sent) = whole_and_cut(cartons).unzip();
        Suite {
            cartons: sent,
            accounts: cartons.iter().map(|carton| self.account(carton)).collect(),
            packages: self.packages(cartons),
            account_of,
        }
    }

    /// `material` is what each parcel pays for beside its board.
    #[inline]
    pub(super) fn compile(
        &self,
        shell: &Shell,
        sides: Sides,
        own_room: Room,
        board: Rate,
        material: f64,
    ) -> Package<'_> {
        let freight = self.freight_curve(shell);
        let room = match freight.max_goods().map(|carried| own_room.max_weight.min(carried)) {
            Some(max_weight @ 0..) => Room { max_weight, ..own_room },
            _ => Room::new([0; 3], 0),
        };
        let rate = Rate { flat: board.flat + (material + self.costs.per_parcel), ..board };
        Package { sides, room, rate, freight }
    }

    /// The carton as a carrier may find it. Its board is that of the ordered size.
    #[inline]
    pub fn shell(&self, carton: &Carton) -> Shell {
        let ([length, width], height) = (self.costs.opening(carton.sides), carton.sides[2]);
        Shell {
            sides: carton.as_sent().map(|side| side + self.rules.carton_excess),
            board_m2: metres(2 * (length + width) + self.costs.glue_flap) * metres(width + height),
            tare: carton.tare,
        }
    }

    #[inline]
    pub fn freight_curve(&self, shell: &Shell) -> FreightCurve<'_> {
        self.costs
            .freight
            .as_ref()
            .map_or_else(FreightCurve::default, |tariff| FreightCurve::new(tariff, shell))
    }

    /// The freight of one parcel; infinite if it is not allowed.
    pub fn freight_of(&self, shell: &Shell, goods: Weight) -> f64 {
        self.costs.freight.as_ref().map_or(0.0, |tariff| tariff.charge(shell, goods))
    }

    pub fn packages(&self, cartons: &[Carton]) -> Vec<Package<'_>> {
        whole_and_cut(cartons).map(|(_, carton)| self.package(&carton)).collect()
    }

    /// What the carton can take, whether or not a carrier would.
    #[inline]
    pub fn own_room(&self, carton: &Carton) -> Room {
        let tare = || {
            let first = self.costs.freight.as_ref().map(|tariff| tariff.services()[0].board_kg_per_m2);
            self.shell(carton).tare(first.unwrap_or_else(|| Service::default().board_kg_per_m2))
        };
        let sides = carton.as_sent().map(|side| self.rules.walls.inside(side));
        let room = self.rules.room(sides, self.rules.goods_limit(carton.max_weight, tare));
        Room { fill: self.rules.fill_limit(carton.as_sent()), ..room }
    }

    /// The tariff's size thresholds that the carton keeps within.
    pub fn margins(&self, carton: &Carton) -> Vec<Margin> {
        self.costs.freight.as_ref().map_or_else(Vec::new, |tariff| tariff.margins(&self.shell(carton)))
    }

    /// The lowest price of an empty parcel, by which cartons can be compared.
    pub fn lowest_price(&self, carton: &Carton) -> f64 {
        self.package(carton).parcel_price(self.costs.tiers.cheapest(), 0)
    }
}
