//! Python's checked settings and arrays, as the core's types.

use cartonx_core::lanes::Simd;
use cartonx_core::model::costs::Costs;
use cartonx_core::model::demand::{Demand, Line};
use cartonx_core::model::groups::Group;
use cartonx_core::model::product::{Product, WHOLE_BASE};
use cartonx_core::model::scores::Scores;
use cartonx_core::model::tiers::{Tier, Tiers};
use cartonx_core::model::units::{KG, MM, whole_above, whole_below};
use cartonx_core::model::{Carton, Loading, Mailer, Model, Rules, Split, Walls};
use numpy::{PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::tariff::tariff;
use crate::units::{limit_kg, limit_mm};

fn pairs(dict: &Bound<'_, PyDict>) -> PyResult<Vec<(f64, f64)>> {
    dict.iter().map(|(key, value)| Ok((key.extract()?, value.extract()?))).collect()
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
    per_cut: f64,
    per_size: f64,
    custom_carton: Option<f64>,
    board_per_carton: f64,
    custom_pays_freight: bool,
    freight: Option<Bound<'py, PyAny>>,
    zone_shares: Option<Bound<'py, PyDict>>,
}

#[derive(FromPyObject)]
struct RulesIn {
    max_size_mm: [f64; 3],
    min_size_mm: [f64; 3],
    step_mm: f64,
    max_weight_kg: f64,
    padding_mm: f64,
    max_height_to_width: Option<f64>,
    depths: usize,
    split: String,
    loading: String,
    mix_products: bool,
    carton_tolerance_mm: f64,
    product_tolerance_mm: f64,
    #[pyo3(default)]
    min_support: f64,
    max_fill: f64,
    weigh_carton: bool,
}

#[derive(FromPyObject)]
struct MailerIn {
    sides: [f64; 2],
    price: f64,
    max_weight_kg: Option<f64>,
    tare_kg: Option<f64>,
}

impl MailerIn {
    fn convert(&self) -> Mailer {
        let [a, b] = self.sides.map(limit_mm);
        let tare = whole_below(self.tare_kg.unwrap_or(0.0), KG);
        Mailer {
            flat: [a.max(b), a.min(b)],
            price: self.price,
            max_weight: self.max_weight_kg.map(limit_kg),
            tare,
        }
    }
}

#[derive(FromPyObject)]
pub struct ModelIn<'py> {
    costs: CostsIn<'py>,
    rules: RulesIn,
    mailers: Vec<MailerIn>,
    carton_shortfall_mm: Option<f64>,
    period_share: f64,
    opening_as_typed: bool,
}

impl ModelIn<'_> {
    pub fn convert(self) -> PyResult<Model> {
        let Self { costs, rules, mailers, carton_shortfall_mm, period_share, opening_as_typed } = self;
        let tiers = pairs(&costs.board_tiers)?.into_iter().map(|(from, per_m2)| Tier { from, per_m2 });
        Ok(Model {
            costs: Costs {
                tiers: Tiers(tiers.collect()),
                glue_flap: whole_below(costs.glue_flap_mm, MM),
                opening_as_typed,
                tape_per_m: costs.tape_per_m,
                tape_overlap: whole_below(costs.tape_overlap_mm, MM),
                fill_per_m3: costs.fill_per_m3,
                fill_factor: costs.fill_factor,
                per_parcel: costs.per_parcel,
                per_cut: costs.per_cut,
                per_size: costs.per_size,
                custom_carton: costs.custom_carton,
                board_per_carton: costs.board_per_carton,
                custom_pays_freight: costs.custom_pays_freight,
                freight: costs.freight.map(|freight| tariff(&freight, costs.zone_shares)).transpose()?,
            }
            .for_share(period_share),
            rules: Rules {
                max_size: rules.max_size_mm.map(limit_mm),
                min_size: rules.min_size_mm.map(|side| whole_below(side, MM)),
                step: whole_below(rules.step_mm, MM).max(1),
                max_weight: limit_kg(rules.max_weight_kg),
                walls: Walls {
                    padding: whole_below(rules.padding_mm, MM),
                    shortfall: whole_below(carton_shortfall_mm.unwrap_or(rules.carton_tolerance_mm), MM),
                },
                max_height_to_width: rules.max_height_to_width,
                most_scores: rules.depths - 1,
                split: if rules.split == "greedy" { Split::Greedy } else { Split::Cheapest },
                loading: if rules.loading == "dense" { Loading::Dense } else { Loading::Block },
                mix_products: rules.mix_products,
                max_fill: Some(rules.max_fill).filter(|&share| share < 1.0),
                product_excess: whole_below(rules.product_tolerance_mm, MM),
                carton_excess: whole_below(rules.carton_tolerance_mm, MM),
                min_support: whole_above(rules.min_support, WHOLE_BASE.into()) as u32,
                weigh_carton: rules.weigh_carton,
            },
            mailers: mailers.iter().map(MailerIn::convert).collect(),
        })
    }

    /// A demand without orders.
    pub fn products(&self, given: &ProductsIn<'_>) -> Demand {
        let (sides_mm, weight_kg) = (given.sides_mm.as_array(), given.weight_kg.as_array());
        let [upright, fragile, mailer, own_box] =
            [&given.upright, &given.fragile, &given.mailer, &given.own_box].map(PyReadonlyArray1::as_array);
        let (group, most, apart) =
            (given.group.as_array(), given.most_per_parcel.as_array(), given.apart_from.as_array());
        let convert = |row: usize| {
            let group = Group::new(group[row], Some(most[row]).filter(|&units| units > 0), apart[row]);
            let sides = [0, 1, 2].map(|axis| whole_below(sides_mm[[row, axis]], MM));
            let product = Product::new(sides, whole_below(weight_kg[row], KG), upright[row]);
            Product { fragile: fragile[row], mailable: mailer[row], own_box: own_box[row], group, ..product }
        };
        let products = (0..weight_kg.len()).map(convert).collect();
        Demand::with_tolerance(products, whole_below(self.rules.product_tolerance_mm, MM))
    }
}

/// The fields of a structured array, with the listed sizes.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct ProductsIn<'py> {
    sides_mm: PyReadonlyArray2<'py, f64>,
    weight_kg: PyReadonlyArray1<'py, f64>,
    upright: PyReadonlyArray1<'py, bool>,
    fragile: PyReadonlyArray1<'py, bool>,
    mailer: PyReadonlyArray1<'py, bool>,
    own_box: PyReadonlyArray1<'py, bool>,
    group: PyReadonlyArray1<'py, u8>,
    most_per_parcel: PyReadonlyArray1<'py, u16>,
    apart_from: PyReadonlyArray1<'py, u64>,
}

#[derive(FromPyObject)]
pub struct CartonIn {
    sides: [f64; 3],
    depths: Vec<f64>,
    price: Option<f64>,
    max_weight_kg: Option<f64>,
    tare_kg: Option<f64>,
}

impl CartonIn {
    pub fn convert(&self) -> Carton {
        Carton {
            sides: self.sides.map(limit_mm),
            price: self.price,
            max_weight: self.max_weight_kg.map(limit_kg),
            tare: self.tare_kg.map(|kg| whole_below(kg, KG)),
            scores: Scores::below(limit_mm(self.sides[2]), self.depths.iter().copied().map(limit_mm)),
            cut_to: None,
        }
    }
}

pub fn cartons(given: &[CartonIn]) -> Vec<Carton> {
    given.iter().map(CartonIn::convert).collect()
}

#[derive(FromPyObject)]
pub struct DemandIn<'py> {
    products: ProductsIn<'py>,
    starts: PyReadonlyArray1<'py, i64>,
    product: PyReadonlyArray1<'py, u32>,
    units: PyReadonlyArray1<'py, u32>,
    counts: PyReadonlyArray1<'py, f64>,
}

impl DemandIn<'_> {
    /// Converts both, since the model says how much larger than listed the products may be.
    pub fn with(self, model: ModelIn<'_>) -> PyResult<(Model, Demand)> {
        let mut demand = model.products(&self.products);
        let (product, units) = (self.product.as_slice()?, self.units.as_slice()?);
        for (bounds, &count) in self.starts.as_slice()?.windows(2).zip(self.counts.as_slice()?) {
            let lines = bounds[0] as usize..bounds[1] as usize;
            demand.push(lines.map(|line| Line { product: product[line], units: units[line] }), count);
        }
        Ok((model.convert()?, demand))
    }
}

pub fn simd_named(name: &str) -> Simd {
    match name {
        "off" => Simd::Portable,
        "avx2" => Simd::Avx2,
        _ => Simd::Avx512.checked(),
    }
}
