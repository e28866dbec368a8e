//! The extension module `cartonx._core`. It converts and does nothing else; `_core.pyi` describes it.

mod bills;
mod bound;
mod facts;
mod input;
mod output;
mod tariff;
mod work;

use pyo3::prelude::*;

#[pymodule]
mod _core {
    use cartonx_core::estimate::Simd;
    use cartonx_core::geometry::loading;
    use cartonx_core::search::published::Algorithm;
    use cartonx_core::search::{Origin, Pick, settle};
    use numpy::{PyReadonlyArray1, PyReadonlyArray2};
    use pyo3::prelude::*;

    use crate::input::{self, CartonIn, DemandIn, ModelIn, SearchSettingsIn};
    use crate::output::{self, NumpyTable, Placed};
    use crate::work::on_pool;

    #[pymodule_export]
    use crate::bills::{freight_parts, totals};
    #[pymodule_export]
    use crate::bound::prove;
    #[pymodule_export]
    use crate::facts::{
        allows, allows_any, carton_facts, leaves_room, oversize, size_limits, thresholds_around,
    };
    #[pymodule_export]
    use crate::work::Watch;

    type Priced<'py> = (Vec<([f64; 3], Option<usize>)>, [NumpyTable<'py>; 4]);
    /// With its skipped orders and its cost.
    type Found<'py> = (Priced<'py>, (u64, f64));

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }

    #[pyfunction]
    fn cores() -> usize {
        std::thread::available_parallelism().map_or(1, usize::from)
    }

    #[pyfunction]
    fn avx512_is_faulty() -> bool {
        Simd::Avx512.checked() != Simd::Avx512.available()
    }

    #[pyfunction]
    fn published_methods() -> Vec<&'static str> {
        Algorithm::NAMED.iter().map(|&(name, _)| name).collect()
    }

    #[pyfunction]
    fn price<'py>(
        py: Python<'py>,
        model: ModelIn<'py>,
        demand: DemandIn<'py>,
        cartons: Vec<CartonIn>,
        kept: usize,
        threads: usize,
        watch: &Watch,
    ) -> PyResult<Priced<'py>> {
        let (model, demand) = demand.with(model)?;
        let origin = |index: usize| index.checked_sub(kept).map_or(Origin::Kept(index), Origin::Catalog);
        let picks = input::cartons(&cartons).into_iter().enumerate();
        let picks = picks.map(|(index, carton)| Pick { carton, origin: origin(index) }).collect();
        let work = || settle(&model, &demand, picks, &watch.0);
        let (picks, shipment) = if threads == 1 { py.detach(work) } else { on_pool(py, threads, work)? };
        Ok((output::picks(&picks, kept), output::shipment(py, &shipment, &demand, model.rules.walls)?))
    }

    #[pyfunction]
    fn search<'py>(
        py: Python<'py>,
        model: ModelIn<'py>,
        demand: DemandIn<'py>,
        settings: SearchSettingsIn,
        threads: usize,
        watch: &Watch,
    ) -> PyResult<(Option<Found<'py>>, NumpyTable<'py>, u64, Vec<f64>)> {
        let ((model, demand), settings) = (demand.with(model)?, settings.convert());
        let outcome =
            on_pool(py, threads, || cartonx_core::search::search(&model, &demand, &settings, &watch.0))?;
        let priced = outcome.found.map(|(picks, shipment)| {
            let tables = output::shipment(py, &shipment, &demand, model.rules.walls)?;
            let rank = (shipment.skipped_orders.round() as u64, shipment.bill.total());
            PyResult::Ok(((output::picks(&picks, settings.keep.len()), tables), rank))
        });
        Ok((priced.transpose()?, output::log(py, &outcome.log)?, outcome.log.evaluations, outcome.log.probes))
    }

    #[pyfunction]
    fn made_to_measure(
        py: Python<'_>,
        model: ModelIn<'_>,
        demand: DemandIn<'_>,
        threads: usize,
        watch: &Watch,
    ) -> PyResult<f64> {
        let (model, demand) = demand.with(model)?;
        on_pool(py, threads, || cartonx_core::pricing::made_to_measure::cost(&model, &demand, &watch.0))
    }

    #[pyfunction]
    fn arrange<'py>(
        py: Python<'py>,
        model: ModelIn<'py>,
        products: PyReadonlyArray2<'py, f64>,
        cartons: Vec<CartonIn>,
        loads: PyReadonlyArray1<'py, u32>,
    ) -> PyResult<NumpyTable<'py>> {
        let (products, loads) = (model.products(&products)?.products, loads.as_slice()?.to_vec());
        let model = model.convert()?;
        let walls = model.rules.walls;
        let packages = model.packages(&input::cartons(&cartons));
        let arrange = |(goods, &[group, product, carton, units]): (_, &[u32; 4])| {
            let blocks =
                loading::arrange(goods, &packages[carton as usize].room, model.rules.loading, units.into());
            blocks.into_iter().map(move |block| Placed { group, product, block, walls })
        };
        let placed: Vec<Placed> =
            py.detach(|| products.iter().zip(loads.as_chunks().0).flat_map(arrange).collect());
        output::blocks(py, &placed)
    }
}
