//! Orders of several units, where a parcel's price depends on how many it has.

use crate::geometry::loading::max_load;
use crate::model::Loading;
use crate::model::units::Weight;

use super::hinges::{Hinge, Hull, Role, taking};
use super::offer::{CartonOffer, Postage};
use super::orders::Goods;
use super::valuation::Valuation;
use super::work;

#[derive(Default)]
pub struct Weighing {
    /// By the units in a parcel.
    freights: Vec<f64>,
    /// The numbers of units to which none can be added for the same freight, in order. Only they can be best.
    fullest: Vec<usize>,
    /// By the number of parcels.
    best: Vec<Role>,
    hull: Hull,
}

impl Weighing {
    /// Visits the hinges above `price` of goods of which the offer holds at most `load`, and returns the work.
    pub fn visit(
        &mut self,
        values: &Valuation,
        (goods, load): (&Goods, u64),
        offer: &CartonOffer,
        price: f64,
        mut visit: impl FnMut(&Hinge),
    ) -> u64 {
        let (model, product) = (values.model, &goods.product);
        let is_above = |hinge: &Hinge| f64::from(hinge.price) > price;
        self.freights.clear();
        let mut done = 0;
        let least_load = if let Postage::Mailer(mailer) = offer.postage {
            let load = model.mailer_load(mailer, product, goods.most.into());
            self.freights.push(0.0);
            self.freights
                .extend((1..=load).map(|units| model.mailer_price(mailer, product, units, goods.unit_m3)));
            done += work::CHARGE * (load + 1);
            load
        } else {
            let charge = |units: u64| offer.least_freight(product.weight.saturating_mul(units as Weight));
            // If every parcel paid the freight of one unit, that would be just a higher price.
            let (least, unweighed) = (charge(1), values.hinges_at(goods, load as usize, &mut self.hull));
            let mut hinges = unweighed.iter().map(|hinge| hinge.less(least)).take_while(is_above).peekable();
            done += work::CHARGE + work::LIST;
            if hinges.peek().is_none() || charge(load) == least {
                return done + work::HINGE * hinges.map(|hinge| visit(&hinge)).count() as u64;
            }
            self.freights.resize(load as usize + 1, least);
            for (units, freight) in (2..=load)
                .rev()
                .map(|units| (units, charge(units)))
                .take_while(|&(_, freight)| freight > least)
            {
                self.freights[units as usize] = freight;
                done += work::CHARGE;
            }
            max_load(product, &offer.least_room, Loading::Block, load)
        };
        let (freights, most) = (&self.freights, self.freights.len() - 1);
        self.fullest.clear();
        self.fullest
            .extend((1..=most).filter(|&units| units == most || freights[units] != freights[units + 1]));
        for row in values.orders.rows[goods.rows.clone()].iter().filter(|_| most > 0) {
            done += work::WEIGHED_ROLE * self.find_roles(values.worths(row), least_load as usize);
            self.hull.hinges(row).take_while(is_above).for_each(|hinge| visit(&hinge));
        }
        done
    }

    /// Fills the hull for any max load from `least_load` up, and returns how many roles it tried.
    fn find_roles(&mut self, worth: &[f32], least_load: usize) -> u64 {
        let Self { freights, fullest, best, hull } = self;
        let (units, mut tried) = (worth.len() - 1, 0);
        let smallest = fullest.iter().find(|&&load| load >= least_load).map_or(1, |&load| load);
        best.clear();
        best.resize(units.div_ceil(smallest) + 1, Role::default());
        let mut consider = |from: usize, to: usize, parcels: usize, freight: f64| {
            let role = taking(worth, from, to, parcels as f64, freight);
            if role.credit > best[parcels].credit {
                best[parcels] = role;
            }
            tried += 1;
        };
        if let Some(&freight) = freights.get(units) {
            consider(0, units, 1, freight);
        }
        for &load in fullest.iter().take_while(|&&load| load < units) {
            consider(0, load, 1, freights[load]);
            if load >= least_load {
                let (mut rest, mut full) = (units, 0);
                while rest > load {
                    (rest, full) = (rest - load, full + 1);
                    consider(rest, units, full, full as f64 * freights[load]);
                }
                consider(0, units, full + 1, full as f64 * freights[load] + freights[rest]);
            }
        }
        hull.restart();
        best.iter().for_each(|&role| hull.push(role));
        tried + 4
    }
}
