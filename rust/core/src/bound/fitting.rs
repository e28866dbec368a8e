//! The goods that an offer may hold: how many units of each, and the freight of one.

use crate::model::Loading;
use crate::model::product::Room;
use crate::model::tariff::FreightCurve;

use super::offer::{CartonOffer, Postage};
use super::orders::Goods;
use super::packed::most_packed;
use super::shelves::{FindFitting, Fitting, Shelf};
use super::valuation::Valuation;
use super::work;

#[derive(Default)]
pub struct Fittings {
    pub fittings: Vec<Fitting>,
    /// Under freight, the least and the most that each of the single units pays. Those come first.
    pub freights: [Vec<f64>; 2],
}

impl Fittings {
    /// Finds the goods that may gain above this price, and returns the work.
    /// Only with `compares` does it look at the offer's least room and dearest freight.
    pub fn fill(
        &mut self,
        values: &Valuation,
        shelves: &[Shelf],
        offer: &CartonOffer,
        price: f64,
        compares: bool,
    ) -> u64 {
        let (room, smaller_room) = (&offer.room, compares.then_some(&offer.least_room));
        let price = ((price + offer.least_freight(0)) as f32).next_down().max(0.0);
        values.simd.run(FindFitting { shelves, room, smaller_room, price, found: &mut self.fittings });
        let mut done = work::SHELF * shelves.len() as u64 + work::FITTING * self.fittings.len() as u64;

        let goods = &values.orders.goods[..];
        if values.model.rules.loading == Loading::Dense {
            for fitting in self.fittings.iter_mut().filter(|fitting| goods[fitting.goods as usize].most > 1) {
                let goods = &goods[fitting.goods as usize];
                fitting.load = dense_load(goods, room, fitting.load);
                fitting.least_load =
                    smaller_room.map_or(0, |room| dense_load(goods, room, fitting.least_load));
                done += work::PACKING;
            }
        }
        self.freights.iter_mut().for_each(Vec::clear);
        if let Postage::Between(curves) = &offer.postage {
            let singles = self.fittings.partition_point(|fitting| goods[fitting.goods as usize].most == 1);
            for (curve, freights) in curves.iter().zip(&mut self.freights).take(1 + usize::from(compares)) {
                done += work::CHARGE * charge_all(curve, goods, &self.fittings[..singles], freights);
            }
        }
        done
    }
}

fn dense_load(goods: &Goods, room: &Room, block_load: u32) -> u32 {
    if block_load == 0 || block_load == goods.most {
        return block_load;
    }
    most_packed(&goods.product, &goods.row_lengths, room, goods.product.fragile).clamp(1, goods.most.into())
        as u32
}

/// Appends the freight of each unit, and returns how many it had to work out.
///
/// The units come lightest first and freight never falls, so a run that has equal ends has one charge.
fn charge_all(curve: &FreightCurve, goods: &[Goods], units: &[Fitting], freights: &mut Vec<f64>) -> u64 {
    let mut charges = 0;
    let mut charge = |at: usize| {
        charges += 1;
        curve.charge(goods[units[at].goods as usize].product.weight)
    };
    let Some(last) = units.len().checked_sub(1) else { return 0 };
    freights.push(charge(0));
    let mut ahead = vec![(last, charge(last))];
    while let Some(&(end, freight)) = ahead.last() {
        let known = freights.len() - 1;
        if freight == freights[known] || end <= known + 1 {
            freights.resize(end + 1, freight);
            ahead.pop();
        } else {
            ahead.push((known.midpoint(end), charge(known.midpoint(end))));
        }
    }
    charges
}
