//! What a shipment's tables cost for some counts of the orders. They may come from a saved result.

use cartonx_core::geometry::extent;
use cartonx_core::model::bill::{Bill, Billed, Usage};
use cartonx_core::model::demand::{Demand, Line};
use cartonx_core::model::product::Block;
use cartonx_core::model::units::{Length, MM};
use cartonx_core::model::{Model, Packaging};
use cartonx_core::pricing::{self, Contents, ParcelGroup, Sent};
use numpy::{Element, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::input::{self, CartonIn, DemandIn, ModelIn};
use crate::output::{BLOCK_COLUMNS, Columns, Numbering, NumpyTable};

#[derive(FromPyObject)]
pub struct ShipmentIn<'py> {
    pub suite: Vec<CartonIn>,
    groups: NumpyTable<'py>,
    contents: NumpyTable<'py>,
    blocks: NumpyTable<'py>,
}

fn column<'py, T: Element>(table: &NumpyTable<'py>, name: &str) -> PyResult<PyReadonlyArray1<'py, T>> {
    table.as_any().get_item(name)?.extract()
}

impl ShipmentIn<'_> {
    /// Hands each group to `take`, with its parcels for these counts of the kinds.
    fn billed<T>(
        &self,
        counts: &[f64],
        mailers: usize,
        take: impl FnOnce(&mut dyn Iterator<Item = Billed>) -> T,
    ) -> PyResult<T> {
        let groups = &self.groups;
        let (kind, repeat) = (column::<u32>(groups, "kind")?, column::<u32>(groups, "repeat")?);
        let (goods_m3, freight) = (column::<f64>(groups, "goods_m3")?, column::<f64>(groups, "freight")?);
        let (carton, cut) = (column::<i16>(groups, "carton")?, column::<u8>(groups, "cut")?);
        let (cut, numbering) = (cut.as_slice()?, Numbering::of(&input::cartons(&self.suite)));
        let (kind, repeat, carton) = (kind.as_slice()?, repeat.as_slice()?, carton.as_slice()?);
        let (goods_m3, freight) = (goods_m3.as_slice()?, freight.as_slice()?);
        if carton.iter().any(|&number| i64::from(number) >= (self.suite.len() + mailers) as i64) {
            return Err(PyValueError::new_err("the shipment uses mailers that the model does not list"));
        }
        Ok(take(&mut (0..kind.len()).map(|group| Billed {
            packaging: numbering.packaging(carton[group], cut[group]),
            parcels: counts[kind[group] as usize] * f64::from(repeat[group]),
            goods_m3: goods_m3[group],
            freight: freight[group],
        })))
    }

    /// Each group's blocks, whose `item` is a product.
    fn blocks(&self, groups: usize) -> PyResult<Vec<Vec<Block>>> {
        let (group, product) =
            (column::<u32>(&self.blocks, "group")?, column::<u32>(&self.blocks, "product")?);
        let unplaced =
            |&product: &u32| Block { item: product as usize, origin: [0; 3], unit: [0; 3], counts: [0; 3] };
        let mut blocks: Vec<Block> = product.as_slice()?.iter().map(unplaced).collect();
        let whole = |mm: f64| (mm * MM as f64).round() as Length;
        for (axis, [corner, side, count]) in BLOCK_COLUMNS.into_iter().enumerate() {
            let (corner, side) = (column::<f64>(&self.blocks, corner)?, column::<f64>(&self.blocks, side)?);
            let count = column::<u32>(&self.blocks, count)?;
            let (corner, side, count) = (corner.as_slice()?, side.as_slice()?, count.as_slice()?);
            for (row, block) in blocks.iter_mut().enumerate() {
                (block.origin[axis], block.unit[axis]) = (whole(corner[row]), whole(side[row]));
                block.counts[axis] = count[row].into();
            }
        }
        let mut by_group = vec![Vec::new(); groups];
        group.as_slice()?.iter().zip(blocks).for_each(|(&group, block)| by_group[group as usize].push(block));
        Ok(by_group)
    }

    /// The parcels as pricing made them. Those that were only counted, and not laid out, have no contents.
    pub fn parcels(&self, model: &Model, demand: &Demand) -> PyResult<Vec<ParcelGroup>> {
        let kinds = column::<u32>(&self.groups, "kind")?;
        let ones = vec![1.0; demand.kind_count()];
        let billed: Vec<Billed> = self.billed(&ones, model.mailers.len(), |billed| billed.collect())?;
        let group = |((billed, &kind), mut blocks): ((&Billed, &u32), Vec<Block>)| {
            let &Billed { packaging, parcels, goods_m3, freight } = billed;
            let (kind, padding) = (kind as usize, model.rules.walls.padding);
            for block in &mut blocks {
                let line = demand.lines(kind).iter().position(|line| line.product as usize == block.item);
                block.item = line.expect("it was ordered");
                if let Packaging::Carton(_) = packaging {
                    block.origin = block.origin.map(|position| position - padding);
                }
            }
            let contents =
                if blocks.is_empty() { Contents::Custom(Vec::new()) } else { Contents::Packed(blocks) };
            ParcelGroup { kind, packaging, repeat: parcels as u64, contents, goods_m3, freight }
        };
        Ok(billed.iter().zip(kinds.as_slice()?).zip(self.blocks(billed.len())?).map(group).collect())
    }
}

#[derive(IntoPyObject)]
struct CostOut {
    total: f64,
    board: f64,
    tape: f64,
    fill: f64,
    freight: f64,
    handling: f64,
    stocking: f64,
    custom: f64,
    mailers: f64,
}

#[derive(IntoPyObject)]
pub struct TotalsOut {
    cost: CostOut,
    used: Vec<u64>,
    goods_m3: Vec<f64>,
    room_m3: Vec<f64>,
    custom_orders: u64,
    mailers_used: Vec<u64>,
    mailed_m3: Vec<f64>,
    own_boxes: u64,
}

#[pyfunction]
pub fn totals<'py>(
    model: ModelIn<'py>,
    shipment: ShipmentIn<'py>,
    counts: PyReadonlyArray1<'py, f64>,
    bought: Option<Vec<f64>>,
) -> PyResult<TotalsOut> {
    let model = model.convert()?;
    let suite = model.suite(&input::cartons(&shipment.suite));
    let bill = shipment.billed(counts.as_slice()?, model.mailers.len(), |billed| {
        Bill::new(&model, &suite, billed, bought.as_deref())
    })?;
    let count = |usage: &Usage| usage.parcels.round() as u64;
    let Bill { board, tape, fill, freight, handling, stocking, custom, mailers, .. } = bill;
    Ok(TotalsOut {
        cost: CostOut {
            total: bill.total(),
            board,
            tape,
            fill,
            freight,
            handling,
            stocking,
            custom,
            mailers,
        },
        used: bill.usages.iter().map(count).collect(),
        goods_m3: bill.usages.iter().map(|usage| usage.goods_m3).collect(),
        room_m3: bill.usages.iter().map(|usage| usage.room_m3).collect(),
        custom_orders: count(&bill.hand_boxed),
        mailers_used: bill.mailer_usages.iter().map(count).collect(),
        mailed_m3: bill.mailer_usages.iter().map(|usage| usage.goods_m3).collect(),
        own_boxes: count(&bill.own_boxes),
    })
}

#[pyfunction]
pub fn freight_parts<'py>(
    py: Python<'py>,
    model: ModelIn<'py>,
    demand: DemandIn<'py>,
    shipment: ShipmentIn<'py>,
) -> PyResult<NumpyTable<'py>> {
    let (model, demand) = demand.with(model)?;
    let counts: Vec<f64> = (0..demand.kind_count()).map(|kind| demand.count(kind)).collect();
    let groups: Vec<Billed> = shipment.billed(&counts, model.mailers.len(), |billed| billed.collect())?;
    let extents: Vec<_> = shipment.blocks(groups.len())?.iter().map(|blocks| extent(blocks)).collect();
    let [group, product, units] =
        ["group", "product", "units"].map(|name| column::<u32>(&shipment.contents, name));
    let (group, product, units) = (group?, product?, units?);
    let (group, lines) = (group.as_slice()?, product.as_slice()?.iter().zip(units.as_slice()?));
    let lines: Vec<Line> = lines.map(|(&product, &units)| Line { product, units }).collect();
    let mut end = 0;
    let sent = group.chunk_by(|a, b| a == b).map(|run| {
        let (Billed { packaging, parcels, .. }, extent) = (groups[run[0] as usize], extents[run[0] as usize]);
        end += run.len();
        Sent { packaging, parcels, lines: &lines[end - run.len()..end], extent }
    });
    let cartons = input::cartons(&shipment.suite);
    let parts = pricing::freight_parts(&model, &demand, &model.suite(&cartons).cartons, sent);
    let rows_of = |(packaging, services): (Packaging, Vec<_>)| {
        (0u32..).zip(services).map(move |(service, parts)| (packaging, service, parts))
    };
    let mut rows: Vec<_> = parts.into_iter().flat_map(rows_of).collect();
    rows.retain(|row| row.2.parcels > 0.0);
    let numbering = Numbering::of(&cartons);
    let columns = Columns::of(py, &rows)
        .with("carton", |row| numbering.number(row.0).0)?
        .with("service", |row| row.1)?
        .with("parcels", |row| row.2.parcels)?
        .with("base", |row| row.2.base)?
        .with("surcharges", |row| row.2.surcharges)?
        .with("fuel", |row| row.2.fuel)?
        .with("air", |row| row.2.air)?;
    Ok(columns.table)
}
