//! The search of one cell, depth first.

use crate::model::Carton;
use crate::model::units::Sides;

use super::cells::{Cell, NARROW};
use super::curve::Curve;
use super::gain::Reckoner;
use super::meter::Meter;
use super::offer::CartonOffer;
use super::survey::{Findings, Leaf, Survey};
use super::valuation::Undecided;

impl Survey<'_> {
    /// Searches one cell with a known ceiling. Each leaf is better than the one before.
    pub fn search(&self, cell: &Cell, ceiling: f64, meter: &Meter, allowed: u64) -> Findings {
        let (reckoner, found) = (Reckoner::new(self.values), Findings::default());
        let mut descent = Descent { survey: *self, meter, allowed, reckoner, found };
        if let Some(offer) = self.designs.offer(cell) {
            descent.descend(cell, &offer, ceiling, &self.values.everything, None);
        }
        Findings { work: descent.reckoner.work, ..descent.found }
    }
}

struct Half<'a> {
    cell: Cell,
    offer: (CartonOffer<'a>, Sides),
    ceiling: f64,
    curve: Curve,
}

struct Descent<'a> {
    survey: Survey<'a>,
    meter: &'a Meter<'a>,
    allowed: u64,
    reckoner: Reckoner<'a>,
    found: Findings,
}

impl Descent<'_> {
    /// `curve` has all orders' hinges for the cell's largest room, and spans its prices.
    fn descend(
        &mut self,
        cell: &Cell,
        (offer, cheapest): &(CartonOffer, Sides),
        ceiling: f64,
        among: &Undecided,
        curve: Option<&Curve>,
    ) {
        let Survey { designs, resolution, bar, .. } = self.survey;
        if ceiling <= bar {
            return self.leave(ceiling, None);
        }
        let carton = Leaf::Carton(Carton::plain(*cheapest));
        let Some(halves) = designs.halves(cell) else { return self.leave(ceiling, Some(carton)) };
        if cell.is_within(resolution) {
            self.found.is_coarse = true;
            return self.leave(ceiling, Some(Leaf::Cell(*cell)));
        }
        if self.reckoner.work >= self.allowed || self.meter.is_up() {
            self.found.is_unfinished = true;
            return self.leave(ceiling, None);
        }
        let dearest = cell.is_within(NARROW).then(|| designs.dearest(cell, offer));
        let among = self.reckoner.narrowed(among, offer, dearest);
        if among.is_empty() {
            return self.leave(ceiling, Some(carton));
        }
        // The upper half has the same largest room. So it differs only in price, unless weight counts.
        let inherited = curve.filter(|_| !designs.weighs_cartons());
        let mut appraise = |cell: Cell, curve: Option<&Curve>| {
            let offer = designs.offer(&cell)?;
            let curve = curve.cloned().unwrap_or_else(|| self.reckoner.curve(&among, &offer.0));
            Some(Half { cell, ceiling: curve.best_gain(&offer.0).min(ceiling), offer, curve })
        };
        let mut halves = [&appraise(halves[0], None), &appraise(halves[1], inherited)];
        if halves[1].as_ref().map(|half| half.ceiling) > halves[0].as_ref().map(|half| half.ceiling) {
            halves.swap(0, 1);
        }
        for half in halves.into_iter().flatten() {
            self.descend(&half.cell, &half.offer, half.ceiling, &among, dearest.map(|_| &half.curve));
        }
    }

    /// The only way out of a cell.
    fn leave(&mut self, ceiling: f64, leaf: Option<Leaf>) {
        self.found.ceiling = self.found.ceiling.max(ceiling);
        if let Some(leaf) = leaf {
            self.found.leaves.push((ceiling, leaf));
            self.survey.bar = ceiling + self.survey.slack;
        }
    }
}
