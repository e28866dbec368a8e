//! Where the freight of a shipment goes: by packaging and service, and on what.

use std::collections::BTreeMap;

use crate::model::demand::{Demand, Line};
use crate::model::tariff::{FreightParts, Shell};
use crate::model::unboxed::custom_shell;
use crate::model::units::Sides;
use crate::model::{Carton, Model, Packaging};

/// Equal parcels, as a carrier needs to know them.
pub struct Sent<'a> {
    pub packaging: Packaging,
    pub parcels: f64,
    pub lines: &'a [Line],
    /// Of the goods. It counts only in a mailer.
    pub extent: Sides,
}

/// For each packaging that pays freight, the parts of each service.
pub fn freight_parts<'a>(
    model: &Model,
    demand: &Demand,
    cartons: &[Carton],
    sent: impl IntoIterator<Item = Sent<'a>>,
) -> BTreeMap<Packaging, Vec<FreightParts>> {
    let mut parts = BTreeMap::new();
    let Some(tariff) = &model.costs.freight else { return parts };
    for Sent { packaging, parcels, lines, extent } in sent {
        let shell = match packaging {
            Packaging::Carton(index) => model.shell(&cartons[index]),
            Packaging::Mailer(index) => Shell::bare(extent, model.mailers[index].tare),
            Packaging::OwnBox => demand.own_shell(demand.product(lines[0])),
            Packaging::Custom if model.costs.custom_pays_freight => custom_shell(demand.goods_m3(lines)),
            Packaging::Custom => continue,
        };
        let by_service =
            parts.entry(packaging).or_insert_with(|| vec![FreightParts::default(); tariff.services().len()]);
        model.freight_curve(&shell).add_parts(demand.weight(lines), parcels, by_service);
    }
    parts
}
