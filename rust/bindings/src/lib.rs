//! The extension module `cartonx._core`. It converts and does nothing else; `_core.pyi` describes it.

mod bills;
mod bound;
mod facts;
mod input;
mod output;
mod pricing;
mod search;
mod tariff;
mod units;
mod work;

use pyo3::prelude::*;

#[pymodule]
mod _core {
    use cartonx_core::geometry::loading;
    use cartonx_core::lanes::Simd;
    use cartonx_core::model::Packaging;
    use numpy::PyReadonlyArray1;
    use pyo3::prelude::*;

    use crate::input::{self, CartonIn, DemandIn, ModelIn, ProductsIn};
    use crate::output::{self, Numbering, NumpyTable, Placed};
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
    use crate::pricing::{price, reprice};
    #[pymodule_export]
    use crate::search::{published_methods, search};
    #[pymodule_export]
    use crate::work::Watch;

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
        products: ProductsIn<'py>,
        cartons: Vec<CartonIn>,
        loads: PyReadonlyArray1<'py, u32>,
    ) -> PyResult<NumpyTable<'py>> {
        let (products, loads) = (model.products(&products).products, loads.as_slice()?.to_vec());
        let model = model.convert()?;
        let walls = model.rules.walls;
        let cartons = input::cartons(&cartons);
        let (packages, numbering) = (model.packages(&cartons), Numbering::of(&cartons));
        let arrange = |(goods, &[group, product, carton, cut, units]): (_, &[u32; 5])| {
            let Packaging::Carton(package) = numbering.packaging(carton as i16, cut as u8) else {
                unreachable!("only cartons are loaded by count")
            };
            let blocks = loading::arrange(goods, &packages[package].room, model.rules.loading, units.into());
            blocks.into_iter().map(move |block| Placed { group, product, block, walls })
        };
        let placed: Vec<Placed> =
            py.detach(|| products.iter().zip(loads.as_chunks().0).flat_map(arrange).collect());
        output::blocks(py, &placed)
    }
}
