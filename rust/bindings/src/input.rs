//! Python's checked settings and arrays, as the core's types.

use cartonx_core::estimate::Simd;
use cartonx_core::model::Loading;
use cartonx_core::model::Walls;
use cartonx_core::model::costs::Costs;
use cartonx_core::model::demand::{Demand, Line};
use cartonx_core::model::product::Product;
use cartonx_core::model::tariff::{Freight, WeightPrice};
use cartonx_core::model::tiers::{Tier, Tiers};
use cartonx_core::model::units::{KG, Length, MM, Weight, whole_above, whole_below};
use cartonx_core::model::{Carton, Model, Rules, Split};
use cartonx_core::search::SearchSettings;
use cartonx_core::search::published::{Algorithm, Method};
use numpy::{PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;
use pyo3::types::PyDict;

fn limit_mm(value: f64) -> Length {
    whole_above(value, MM)
}

fn limit_kg(value: f64) -> Weight {
    whole_above(value, KG)
}

fn pairs(dict: &Bound<'_, PyDict>) -> PyResult<Vec<(f64, f64)>> {
    dict.iter().map(|(key, value)| Ok((key.extract()?, value.extract()?))).collect()
}

#[derive(FromPyObject)]
struct FreightIn<'py> {
    per_kg: Option<f64>,
    bands: Option<Bound<'py, PyDict>>,
    divisor_cm3_per_kg: f64,
    weight_step_kg: f64,
    board_mm: f64,
    board_kg_per_m2: f64,
}

impl FreightIn<'_> {
    fn convert(self) -> PyResult<Freight> {
        let weight_step = whole_below(self.weight_step_kg, KG).max(1);
        let tariff = match self.bands {
            Some(bands) => WeightPrice::Bands(
                pairs(&bands)?.into_iter().map(|(kg, price)| (limit_kg(kg), price)).collect(),
            ),
            None => WeightPrice::PerKg(self.per_kg.unwrap_or(0.0)),
        };
        Ok(Freight {
            tariff,
            divisor_cm3_per_kg: self.divisor_cm3_per_kg,
            weight_step,
            board_thickness: whole_below(self.board_mm, MM),
            board_kg_per_m2: self.board_kg_per_m2,
        })
    }
}

#[derive(FromPyObject)]
struct CostsIn<'py> {
    board_tiers: Bound<'py, PyDict>,
    glue_flap_mm: f64,
    tape_per_m: f64,
    tape_overlap_mm: f64,
    fill_per_m3: f64,
    fill_factor: f64,
    per_parcel: f64,
    per_size: f64,
    custom_carton: Option<f64>,
    freight: Option<FreightIn<'py>>,
}

#[derive(FromPyObject)]
struct RulesIn {
    max_size_mm: [f64; 3],
    min_size_mm: [f64; 3],
    step_mm: f64,
    max_weight_kg: f64,
    padding_mm: f64,
    max_height_to_width: Option<f64>,
    split: String,
    loading: String,
    mix_products: bool,
}

#[derive(FromPyObject)]
pub struct ModelIn<'py> {
    costs: CostsIn<'py>,
    rules: RulesIn,
}

impl ModelIn<'_> {
    pub fn convert(self) -> PyResult<Model> {
        let Self { costs, rules } = self;
        let tiers = pairs(&costs.board_tiers)?.into_iter().map(|(from, per_m2)| Tier { from, per_m2 });
        Ok(Model {
            costs: Costs {
                tiers: Tiers(tiers.collect()),
                glue_flap: whole_below(costs.glue_flap_mm, MM),
                tape_per_m: costs.tape_per_m,
                tape_overlap: whole_below(costs.tape_overlap_mm, MM),
                fill_per_m3: costs.fill_per_m3,
                fill_factor: costs.fill_factor,
                per_parcel: costs.per_parcel,
                per_size: costs.per_size,
                custom_carton: costs.custom_carton,
                freight: costs.freight.map(FreightIn::convert).transpose()?,
            },
            rules: Rules {
                max_size: rules.max_size_mm.map(limit_mm),
                min_size: rules.min_size_mm.map(|side| whole_below(side, MM)),
                step: whole_below(rules.step_mm, MM).max(1),
                max_weight: limit_kg(rules.max_weight_kg),
                walls: Walls { padding: whole_below(rules.padding_mm, MM) },
                max_height_to_width: rules.max_height_to_width,
                split: if rules.split == "greedy" { Split::Greedy } else { Split::Cheapest },
                loading: if rules.loading == "dense" { Loading::Dense } else { Loading::Block },
                mix_products: rules.mix_products,
            },
        })
    }
}

#[derive(FromPyObject)]
pub struct CartonIn {
    sides: [f64; 3],
    price: Option<f64>,
    max_weight_kg: Option<f64>,
}

pub fn cartons(given: &[CartonIn]) -> Vec<Carton> {
    let convert = |carton: &CartonIn| Carton {
        sides: carton.sides.map(limit_mm),
        price: carton.price,
        max_weight: carton.max_weight_kg.map(limit_kg),
    };
    given.iter().map(convert).collect()
}

/// A row for each product: three sides, the weight, and 1 if it is upright.
pub fn products(rows: &PyReadonlyArray2<'_, f64>) -> PyResult<Vec<Product>> {
    let convert = |&[length, width, height, weight, upright]: &[f64; 5]| {
        let sides = [length, width, height].map(|side| whole_below(side, MM));
        Product::new(sides, whole_below(weight, KG), upright != 0.0)
    };
    Ok(rows.as_slice()?.as_chunks().0.iter().map(convert).collect())
}

#[derive(FromPyObject)]
pub struct DemandIn<'py> {
    products: PyReadonlyArray2<'py, f64>,
    starts: PyReadonlyArray1<'py, i64>,
    product: PyReadonlyArray1<'py, u32>,
    units: PyReadonlyArray1<'py, u32>,
    counts: PyReadonlyArray1<'py, f64>,
}

impl DemandIn<'_> {
    pub fn convert(self) -> PyResult<Demand> {
        let mut demand = Demand::new(products(&self.products)?);
        let (product, units) = (self.product.as_slice()?, self.units.as_slice()?);
        for (bounds, &count) in self.starts.as_slice()?.windows(2).zip(self.counts.as_slice()?) {
            let lines = bounds[0] as usize..bounds[1] as usize;
            demand.push(lines.map(|line| Line { product: product[line], units: units[line] }), count);
        }
        Ok(demand)
    }
}

#[derive(FromPyObject)]
struct MethodIn {
    start_temperature: f64,
    end_temperature: f64,
    cooling: f64,
    moves: usize,
    step_mm: i64,
    retries: usize,
    population: usize,
    crossover: f64,
    mutation: f64,
    sight_mm: i64,
    tries: usize,
}

#[derive(FromPyObject)]
pub struct SearchSettingsIn {
    k: usize,
    keep: Vec<CartonIn>,
    catalog: Option<Vec<CartonIn>>,
    starts: Vec<Vec<CartonIn>>,
    method: String,
    parameters: MethodIn,
    seed: u64,
    effort: f64,
    time_limit: Option<f64>,
    simd: String,
}

impl SearchSettingsIn {
    pub fn convert(self) -> SearchSettings {
        let given = self.parameters;
        let published = Algorithm::named(&self.method).map(|algorithm| Method {
            algorithm,
            start_temperature: given.start_temperature,
            end_temperature: given.end_temperature,
            cooling: given.cooling,
            moves: given.moves,
            step_mm: given.step_mm,
            retries: given.retries,
            population: given.population,
            crossover: given.crossover,
            mutation: given.mutation,
            sight_mm: given.sight_mm,
            tries: given.tries,
        });
        SearchSettings {
            k: self.k,
            keep: cartons(&self.keep),
            catalog: self.catalog.as_deref().map(cartons),
            starts: self.starts.iter().map(|suite| cartons(suite)).collect(),
            published,
            seed: self.seed,
            effort: self.effort,
            time_limit: self.time_limit,
            simd: match self.simd.as_str() {
                "off" => Simd::Portable,
                "avx2" => Simd::Avx2,
                _ => Simd::Avx512,
            },
        }
    }
}
