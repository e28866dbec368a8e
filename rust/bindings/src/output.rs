//! The core's answers, as tables of NumPy columns.

use cartonx_core::model::demand::{Demand, Line};
use cartonx_core::model::product::Block;
use cartonx_core::model::units::millimetres;
use cartonx_core::model::{Carton, Model, Packaging, Walls};
use cartonx_core::pricing::Contents;
use cartonx_core::search::{Log, Origin, Pick, PricedSuite};
use numpy::{Element, PyArray1};
use pyo3::prelude::*;
use pyo3::types::PyDict;

pub type NumpyTable<'py> = Bound<'py, PyDict>;

/// For each axis, the names of a block's corner, its unit's side and its count of units.
pub const BLOCK_COLUMNS: [[&str; 3]; 3] =
    [["x_mm", "length_mm", "along_x"], ["y_mm", "width_mm", "along_y"], ["z_mm", "height_mm", "along_z"]];

/// How the tables name a packaging: by `carton`, where mailers follow the cartons, and by `cut`, which counts the
/// carton's scores from the top and is otherwise 0. Saved results hold these numbers.
pub struct Numbering {
    /// For each package.
    numbers: Vec<(i16, u8)>,
    /// For each carton, the package of its first cut.
    first_cuts: Vec<usize>,
}

impl Numbering {
    pub fn of(cartons: &[Carton]) -> Self {
        let mut numbers: Vec<(i16, u8)> = (0..cartons.len()).map(|carton| (carton as i16, 0)).collect();
        let mut first_cuts = Vec::new();
        for (number, carton) in (0..).zip(cartons) {
            first_cuts.push(numbers.len());
            numbers.extend((1..=carton.scores.len()).map(|cut| (number, cut as u8)));
        }
        Self { numbers, first_cuts }
    }

    pub fn number(&self, packaging: Packaging) -> (i16, u8) {
        match packaging {
            Packaging::Carton(package) => self.numbers[package],
            Packaging::Mailer(index) => ((self.first_cuts.len() + index) as i16, 0),
            Packaging::Custom => (-1, 0),
            Packaging::OwnBox => (-2, 0),
        }
    }

    pub fn packaging(&self, number: i16, cut: u8) -> Packaging {
        match usize::try_from(number) {
            Ok(carton) if cut > 0 => Packaging::Carton(self.first_cuts[carton] + usize::from(cut) - 1),
            Ok(stock) => Packaging::in_stock(stock, self.first_cuts.len()),
            Err(_) if number == -1 => Packaging::Custom,
            Err(_) => Packaging::OwnBox,
        }
    }
}

/// Builds a table from a slice of rows, a column at a time.
pub struct Columns<'py, 'r, R> {
    pub table: NumpyTable<'py>,
    rows: &'r [R],
}

impl<'py, 'r, R> Columns<'py, 'r, R> {
    pub fn of(py: Python<'py>, rows: &'r [R]) -> Self {
        Self { table: PyDict::new(py), rows }
    }

    pub fn with<T: Element>(self, name: &str, value: impl Fn(&R) -> T) -> PyResult<Self> {
        self.table.set_item(name, PyArray1::from_iter(self.table.py(), self.rows.iter().map(value)))?;
        Ok(self)
    }
}

/// A block of a product, in one of the shipment's groups of parcels.
pub struct Placed {
    pub group: u32,
    pub product: u32,
    pub block: Block,
    /// Those of its carton, from whose corner it is measured.
    pub walls: Walls,
}

pub fn blocks<'py>(py: Python<'py>, placed: &[Placed]) -> PyResult<NumpyTable<'py>> {
    let mut columns = Columns::of(py, placed).with("group", |p| p.group)?.with("product", |p| p.product)?;
    for (axis, [corner, side, count]) in BLOCK_COLUMNS.into_iter().enumerate() {
        columns = columns
            .with(corner, |p| millimetres(p.walls.placed(p.block.origin[axis])))?
            .with(side, |p| millimetres(p.block.unit[axis]))?
            .with(count, |p| p.block.counts[axis] as u32)?;
    }
    Ok(columns.table)
}

#[derive(IntoPyObject)]
struct PickOut {
    sides: [f64; 3],
    depths: Vec<f64>,
    /// Among the kept cartons followed by the others on offer. None if it was designed.
    place: Option<usize>,
}

#[derive(IntoPyObject)]
pub struct PricedOut<'py> {
    picks: Vec<PickOut>,
    groups: NumpyTable<'py>,
    contents: NumpyTable<'py>,
    blocks: NumpyTable<'py>,
    skipped: NumpyTable<'py>,
    skipped_orders: u64,
    cost: f64,
}

pub fn priced<'py>(
    py: Python<'py>,
    PricedSuite { picks, shipment }: &PricedSuite,
    kept: usize,
    model: &Model,
    demand: &Demand,
) -> PyResult<PricedOut<'py>> {
    let (mut contents, mut placed) = (Vec::<(u32, Line)>::new(), Vec::new());
    for (group, parcels) in (0..).zip(&shipment.parcels) {
        let lines = demand.lines(parcels.kind);
        match &parcels.contents {
            Contents::Loaded(line) => contents.push((group, *line)),
            other => contents.extend(other.lines(lines).into_iter().map(|line| (group, line))),
        }
        if let Contents::Packed(blocks) = &parcels.contents {
            let walls = if matches!(parcels.packaging, Packaging::Carton(_)) {
                model.rules.walls
            } else {
                Walls::default()
            };
            placed.extend(blocks.iter().map(|&block| Placed {
                group,
                product: lines[block.item].product,
                block,
                walls,
            }));
        }
    }
    let numbering = Numbering::of(&picks.iter().map(|pick| pick.carton).collect::<Vec<_>>());
    let groups = Columns::of(py, &shipment.parcels)
        .with("kind", |parcels| parcels.kind as u32)?
        .with("carton", |parcels| numbering.number(parcels.packaging).0)?
        .with("cut", |parcels| numbering.number(parcels.packaging).1)?
        .with("repeat", |parcels| parcels.repeat as u32)?
        .with("goods_m3", |parcels| parcels.goods_m3)?
        .with("freight", |parcels| parcels.freight)?;
    let contents = Columns::of(py, &contents)
        .with("group", |&(group, _)| group)?
        .with("product", |(_, line)| line.product)?
        .with("units", |(_, line)| line.units)?;
    let skipped = Columns::of(py, &shipment.skipped)
        .with("kind", |kind| kind.kind as u32)?
        .with("product", |kind| kind.product)?
        .with("cause", |kind| kind.cause as u8)?;
    Ok(PricedOut {
        picks: picks.iter().map(|pick| PickOut::new(pick, kept)).collect(),
        groups: groups.table,
        contents: contents.table,
        blocks: blocks(py, &placed)?,
        skipped: skipped.table,
        skipped_orders: shipment.skipped_orders.round() as u64,
        cost: shipment.bill.total(),
    })
}

impl PickOut {
    fn new(pick: &Pick, kept: usize) -> Self {
        let place = match pick.origin {
            Origin::Kept(index) => Some(index),
            Origin::Catalog(index) => Some(kept + index),
            Origin::Designed => None,
        };
        let depths = pick.carton.scores.iter().copied().map(millimetres).collect();
        Self { sides: pick.carton.sides.map(millimetres), depths, place }
    }
}

pub fn log<'py>(py: Python<'py>, log: &Log) -> PyResult<NumpyTable<'py>> {
    let columns = Columns::of(py, &log.milestones)
        .with("iteration", |milestone| milestone.iteration as i64)?
        .with("evaluations", |milestone| milestone.evaluations as i64)?
        .with("seconds", |milestone| milestone.seconds)?
        .with("cost", |milestone| milestone.cost)?;
    Ok(columns.table)
}
