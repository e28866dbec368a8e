//! The extension module `cartonx._core`. It converts and does nothing else; `_core.pyi` describes it.

mod input;
mod output;

use pyo3::prelude::*;

#[pymodule]
mod _core {
    use cartonx_core::model::bill::{Bill, Billed};
    use cartonx_core::model::sizes::Sizes;
    use cartonx_core::model::units::cubic_metres;
    use cartonx_core::search::published::Algorithm;
    use cartonx_core::search::{Origin, Pick, settle};
    use cartonx_core::{geometry::loading, watch};
    use numpy::{PyReadonlyArray1, PyReadonlyArray2};
    use pyo3::exceptions::PyOSError;
    use pyo3::prelude::*;
    use pyo3::types::{PyTuple, PyType};

    use crate::input::{self, CartonIn, DemandIn, ModelIn, SearchSettingsIn};
    use crate::output::{self, Placed, Table};

    type Priced<'py> = (Vec<([f64; 3], Option<usize>)>, [Table<'py>; 4]);

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }

    #[pyclass(frozen, module = "cartonx._core")]
    #[derive(Default)]
    struct Watch(watch::Watch);

    #[pymethods]
    impl Watch {
        #[new]
        fn new() -> Self {
            Self::default()
        }

        fn stop(&self) {
            self.0.stop();
        }

        fn progress(&self) -> (f64, f64) {
            self.0.progress()
        }

        fn __reduce__<'py>(this: &Bound<'py, Self>) -> (Bound<'py, PyType>, Bound<'py, PyTuple>) {
            (this.get_type(), PyTuple::empty(this.py()))
        }
    }

    /// Works without the GIL, on a pool of its own: a shared one would not survive `fork`.
    fn on_pool<T: Send>(py: Python<'_>, threads: usize, work: impl FnOnce() -> T + Send) -> PyResult<T> {
        py.detach(|| Ok(rayon::ThreadPoolBuilder::new().num_threads(threads).build()?.install(work)))
            .map_err(|error: rayon::ThreadPoolBuildError| PyOSError::new_err(error.to_string()))
    }

    #[pyfunction]
    fn cores() -> usize {
        std::thread::available_parallelism().map_or(1, usize::from)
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
        let (model, demand) = (model.convert()?, demand.convert()?);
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
    ) -> PyResult<(Option<Priced<'py>>, Table<'py>, u64)> {
        let (model, demand, settings) = (model.convert()?, demand.convert()?, settings.convert());
        let outcome =
            on_pool(py, threads, || cartonx_core::search::search(&model, &demand, &settings, &watch.0))?;
        let priced = outcome.found.map(|(picks, shipment)| {
            let tables = output::shipment(py, &shipment, &demand, model.rules.walls)?;
            PyResult::Ok((output::picks(&picks, settings.keep.len()), tables))
        });
        Ok((priced.transpose()?, output::log(py, &outcome.log)?, outcome.log.evaluations))
    }

    #[pyfunction]
    fn made_to_measure(
        py: Python<'_>,
        model: ModelIn<'_>,
        demand: DemandIn<'_>,
        threads: usize,
        watch: &Watch,
    ) -> PyResult<f64> {
        let (model, demand) = (model.convert()?, demand.convert()?);
        on_pool(py, threads, || cartonx_core::pricing::made_to_measure::cost(&model, &demand, &watch.0))
    }

    #[pyfunction]
    fn bill(
        model: ModelIn<'_>,
        cartons: Vec<CartonIn>,
        usages: Vec<[f64; 4]>,
        custom_orders: f64,
    ) -> PyResult<[f64; 8]> {
        let model = model.convert()?;
        let billed = usages.iter().enumerate().filter(|(_, usage)| usage[0] > 0.0).map(
            |(carton, &[parcels, _, goods_m3, freight])| Billed {
                package: Some(carton),
                parcels,
                goods_m3: goods_m3 / parcels,
                freight: freight / parcels,
            },
        );
        let custom = Billed { package: None, parcels: custom_orders, goods_m3: 0.0, freight: 0.0 };
        let bought: Vec<f64> = usages.iter().map(|usage| usage[1]).collect();
        let packages = model.packages(&input::cartons(&cartons));
        let bill = Bill::new(&model.costs, &packages, billed.chain([custom]), Some(&bought));
        Ok([
            bill.total(),
            bill.board,
            bill.tape,
            bill.fill,
            bill.freight,
            bill.handling,
            bill.stocking,
            bill.custom,
        ])
    }

    #[pyfunction]
    fn carton_facts(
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
    fn allows(model: ModelIn<'_>, cartons: Vec<CartonIn>) -> PyResult<bool> {
        let model = model.convert()?;
        Ok(input::cartons(&cartons).iter().all(|carton| Sizes::new(&model).allows(carton.sides)))
    }

    #[pyfunction]
    fn allows_any(model: ModelIn<'_>) -> PyResult<bool> {
        let model = model.convert()?;
        Ok(Sizes::new(&model).nearest(model.rules.min_size).is_some())
    }

    #[pyfunction]
    fn arrange<'py>(
        py: Python<'py>,
        model: ModelIn<'py>,
        products: PyReadonlyArray2<'py, f64>,
        cartons: Vec<CartonIn>,
        loads: PyReadonlyArray1<'py, u32>,
    ) -> PyResult<Table<'py>> {
        let (model, products, loads) =
            (model.convert()?, input::products(&products)?, loads.as_slice()?.to_vec());
        let packages = model.packages(&input::cartons(&cartons));
        let arrange = |(goods, &[group, product, carton, units]): (_, &[u32; 4])| {
            let blocks =
                loading::arrange(goods, &packages[carton as usize].room, model.rules.loading, units.into());
            blocks.into_iter().map(move |block| Placed { group, product, block })
        };
        let placed: Vec<Placed> =
            py.detach(|| products.iter().zip(loads.as_chunks().0).flat_map(arrange).collect());
        output::blocks(py, &placed, model.rules.walls)
    }
}
