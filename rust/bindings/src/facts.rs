//! Quick questions about cartons and rules. None plans an order.

use cartonx_core::model::sizes::Sizes;
use cartonx_core::model::tariff::{Measure, Threshold};
use cartonx_core::model::tiers::Tier;
use cartonx_core::model::units::{MM, cubic_metres, millimetres};
use numpy::{PyArray1, PyReadonlyArray2};
use pyo3::prelude::*;

use crate::input::{self, CartonIn, ModelIn};

/// A tier's count, and a carton's board cost just below it and from it.
type TierStep = Option<(u64, f64, f64)>;
type SizeLimit = (usize, usize, &'static str, Option<usize>, usize, f64, f64, f64);

#[pyfunction]
pub fn carton_facts(
    model: ModelIn<'_>,
    cartons: Vec<CartonIn>,
    bought: Vec<f64>,
) -> PyResult<Vec<(f64, f64, f64, usize)>> {
    let model = model.convert()?;
    let facts = input::cartons(&cartons).into_iter().zip(bought).map(|(carton, bought)| {
        let (package, tier) = (model.package(&carton), model.costs.tiers.index_for(bought));
        (cubic_metres(carton.sides), package.board_m2, package.board.at(&model.costs.tiers[tier]), tier)
    });
    Ok(facts.collect())
}

#[pyfunction]
pub fn thresholds_around(model: ModelIn<'_>, carton: CartonIn, bought: f64) -> PyResult<[TierStep; 2]> {
    let model = model.convert()?;
    let board = model.package(&carton.convert()).board;
    let step = |[below, tier]: [&Tier; 2]| (tier.from as u64, board.at(below), board.at(tier));
    Ok(model.costs.tiers.steps_around(bought).map(|tiers| tiers.map(step)))
}

#[pyfunction]
pub fn size_limits(model: ModelIn<'_>, cartons: Vec<CartonIn>) -> PyResult<Vec<SizeLimit>> {
    let (model, mut rows) = (model.convert()?, Vec::new());
    for (index, carton) in input::cartons(&cartons).iter().enumerate() {
        rows.extend(model.margins(carton).into_iter().map(|margin| {
            let (beyond, surcharge) = match margin.threshold {
                Threshold::Refusal => ("refusal", None),
                Threshold::Surcharge(surcharge) => ("surcharge", Some(surcharge)),
                Threshold::DimensionalWeight => ("dimensional weight", None),
            };
            let unit = if margin.measure == Measure::Volume { 1.0 } else { MM as f64 };
            let (limit, measured, spare) =
                (margin.limit / unit, margin.measured / unit, millimetres(margin.spare));
            (index, margin.service, beyond, surcharge, margin.measure as usize, limit, measured, spare)
        }));
    }
    Ok(rows)
}

#[pyfunction]
pub fn allows(model: ModelIn<'_>, cartons: Vec<CartonIn>) -> PyResult<bool> {
    let model = model.convert()?;
    Ok(input::cartons(&cartons).iter().all(|carton| Sizes::new(&model).allows(carton.sides)))
}

#[pyfunction]
pub fn allows_any(model: ModelIn<'_>) -> PyResult<bool> {
    let model = model.convert()?;
    Ok(Sizes::new(&model).nearest(model.rules.min_size).is_some())
}

#[pyfunction]
pub fn leaves_room(model: ModelIn<'_>) -> PyResult<bool> {
    let rules = model.convert()?.rules;
    Ok(rules.max_size.iter().all(|&side| rules.walls.inside(side) > 0))
}

#[pyfunction]
pub fn oversize<'py>(
    py: Python<'py>,
    model: ModelIn<'py>,
    products: PyReadonlyArray2<'py, f64>,
    cartons: Vec<CartonIn>,
    may_design: bool,
) -> PyResult<Bound<'py, PyArray1<bool>>> {
    let (products, cartons) = (model.products(&products)?.products, input::cartons(&cartons));
    let model = model.convert()?;
    Ok(PyArray1::from_vec(py, py.detach(|| model.oversize(&products, &cartons, may_design))))
}
