//! Units that ship in their own box. They leave an order before it is packed, and join its plan after.

use crate::model::demand::{Demand, Line};
use crate::model::product::Block;
use crate::model::{Model, Packaging};

use super::shipment::{Contents, ParcelGroup, Shipment};
use super::skipped::{Cause, SkippedKind};

impl Shipment {
    /// Turns the shipment of [`Model::without_own_boxes`] into that of the whole demand, but for the bill.
    pub(super) fn add_own_boxes(&mut self, model: &Model, demand: &Demand) {
        let is_own = |line: &Line| demand.product(*line).own_box;
        for parcels in &mut self.parcels {
            let order = demand.lines(parcels.kind);
            if let (Contents::Packed(blocks), true) = (&mut parcels.contents, order.iter().any(is_own)) {
                let places: Vec<usize> = (0..order.len()).filter(|&place| !is_own(&order[place])).collect();
                blocks.iter_mut().for_each(|block| block.item = places[block.item]);
            }
        }
        let mut is_skipped = vec![false; demand.kind_count()];
        self.skipped.iter().for_each(|skipped| is_skipped[skipped.kind] = true);
        for kind in demand.kinds() {
            let order = demand.lines(kind);
            match order.iter().find(|&&line| model.refuses_own_box(demand, line)) {
                Some(&refused) => self.add_refused(model, demand, kind, refused),
                None if is_skipped[kind] => {}
                None => self.parcels.extend(own_boxes(model, demand, kind)),
            }
        }
        self.parcels.sort_by_key(|parcels| parcels.kind);
        self.skipped.sort_by_key(|skipped| skipped.kind);
    }

    /// A unit that no service takes stays in its order, which can then only be boxed by hand.
    fn add_refused(&mut self, model: &Model, demand: &Demand, kind: usize, refused: Line) {
        let stays = |&line: &Line| !demand.product(line).own_box || model.refuses_own_box(demand, line);
        let lines: Vec<Line> = demand.lines(kind).iter().copied().filter(stays).collect();
        if model.custom_price(demand, &lines).is_finite() {
            self.parcels.push(ParcelGroup::custom(model, demand, kind, lines));
            self.parcels.extend(own_boxes(model, demand, kind));
        } else {
            let cause = Cause::of_refusal(model, &[demand.own_shell(demand.product(refused))]);
            self.skip(demand, SkippedKind { kind, product: refused.product, cause });
        }
    }
}

/// The kind's own boxes that some service takes.
pub fn own_boxes(model: &Model, demand: &Demand, kind: usize) -> impl Iterator<Item = ParcelGroup> {
    let lines = demand.lines(kind).iter().enumerate().filter(|&(_, &line)| demand.product(line).own_box);
    let parcels = lines.map(move |(item, &line)| {
        let product = demand.product(line);
        ParcelGroup {
            kind,
            packaging: Packaging::OwnBox,
            repeat: line.units.into(),
            contents: Contents::Packed(vec![Block {
                item,
                origin: [0; 3],
                unit: product.sides,
                counts: [1; 3],
            }]),
            goods_m3: demand.unit_m3(product),
            freight: model.own_box_freight(demand, product),
        }
    });
    parcels.filter(|parcels| parcels.freight.is_finite())
}
