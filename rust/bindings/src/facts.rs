//! Quick questions about cartons and rules. None plans an order.

use cartonx_core::model::sizes::Sizes;
use cartonx_core::model::tariff::{Measure, Threshold};
use cartonx_core::model::tiers::Tier;
use cartonx_core::model::units::{MM, cubic_metres, millimetres};
use numpy::PyArray1;
use pyo3::prelude::*;

use crate::input::{self, CartonIn, ModelIn, ProductsIn};

#[derive(IntoPyObject)]
pub struct CartonFacts {
    volume_m3: f64,
    board_m2: f64,
    board_cost: f64,
    tier: usize,
}

#[pyfunction]
pub fn carton_facts(
    model: ModelIn<'_>,
    cartons: Vec<CartonIn>,
    bought: Vec<f64>,
) -> PyResult<Vec<CartonFacts>> {
    let model = model.convert()?;
    let facts = input::cartons(&cartons).into_iter().zip(bought).map(|(carton, bought)| {
        let (account, tier) = (model.account(&carton), model.costs.tiers.index_for(bought));
        let board_cost = account.board.at(&model.costs.tiers[tier]);
        CartonFacts { volume_m3: cubic_metres(carton.sides), board_m2: account.board_m2, board_cost, tier }
    });
    Ok(facts.collect())
}

/// A tier's count, and a carton's board cost just below it and from it.
#[derive(IntoPyObject)]
pub struct TierStep {
    count: u64,
    each_below: f64,
    each_from: f64,
}

#[pyfunction]
pub fn thresholds_around(
    model: ModelIn<'_>,
    carton: CartonIn,
    bought: f64,
) -> PyResult<[Option<TierStep>; 2]> {
    let model = model.convert()?;
    let board = model.account(&carton.convert()).board;
    let step = |[below, tier]: [&Tier; 2]| TierStep {
        count: tier.from as u64,
        each_below: board.at(below),
        each_from: board.at(tier),
    };
    Ok(model.costs.tiers.steps_around(bought).map(|tiers| tiers.map(step)))
}

#[derive(IntoPyObject)]
pub struct SizeLimit {
    carton: usize,
    service: usize,
    beyond: &'static str,
    surcharge: Option<usize>,
    measure: &'static str,
    limit: f64,
    measured: f64,
    spare_mm: f64,
}

/// The field of Python's `Limits`, and the core's units in one of that field's.
fn field_of(measure: Measure) -> (&'static str, f64) {
    match measure {
        Measure::Longest => ("longest_mm", MM as f64),
        Measure::Middle => ("middle_mm", MM as f64),
        Measure::Shortest => ("shortest_mm", MM as f64),
        Measure::LengthPlusGirth => ("length_plus_girth_mm", MM as f64),
        Measure::LongestPlusShortest => ("longest_plus_shortest_mm", MM as f64),
        Measure::SumOfSides => ("sum_of_sides_mm", MM as f64),
        Measure::Volume => ("volume_cm3", 1.0),
    }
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
            let (measure, unit) = field_of(margin.measure);
            SizeLimit {
                carton: index,
                service: margin.service,
                beyond,
                surcharge,
                measure,
                limit: margin.limit / unit,
                measured: margin.measured / unit,
                spare_mm: millimetres(margin.spare),
            }
        }));
    }
    Ok(rows)
}

#[pyfunction]
pub fn allows(model: ModelIn<'_>, cartons: Vec<CartonIn>) -> PyResult<bool> {
    let model = model.convert()?;
    let sizes = Sizes::new(&model);
    Ok(input::cartons(&cartons)
        .iter()
        .all(|carton| sizes.allows(carton.sides) && sizes.allows_scores(carton)))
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
    products: ProductsIn<'py>,
    cartons: Vec<CartonIn>,
    may_design: bool,
) -> PyResult<Bound<'py, PyArray1<bool>>> {
    let (products, cartons) = (model.products(&products).products, input::cartons(&cartons));
    let model = model.convert()?;
    Ok(PyArray1::from_vec(py, py.detach(|| model.oversize(&products, &cartons, may_design))))
}
