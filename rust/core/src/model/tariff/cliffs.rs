//! The sizes at which a parcel's charge jumps.

use crate::model::units::{Length, MM, Sides, Weight, kilograms};

use super::Tariff;
use super::measures::{Measure, Shell};
use super::service::{Service, WeightPrice};

/// A margin is measured up to this.
const WIDEST_MARGIN: Length = 100_000 * MM;

/// What a parcel meets beyond some size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Threshold {
    Refusal,
    Surcharge(usize),
    DimensionalWeight,
}

/// A size threshold that a package keeps within.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Margin {
    pub service: usize,
    pub threshold: Threshold,
    pub measure: Measure,
    /// In the units of the measure.
    pub limit: f64,
    pub measured: f64,
    /// How much longer all three sides could be.
    pub spare: Length,
}

impl Tariff {
    /// Appends, for each size at which a charge jumps, the longest that one side of the shell can be.
    pub fn longest_sides(&self, shell: &Shell, axis: usize, found: &mut Vec<Length>) {
        for service in &self.services {
            let (sides, step) = (service.measured_sides(shell), service.side_step);
            let board = shell.outer_sides(service.board_thickness)[axis] - shell.sides[axis];
            let others = [sides[(axis + 1) % 3], sides[(axis + 2) % 3]];
            let stated = thresholds(service).map(|(_, measure, limit)| (measure, limit));
            let limits = stated.chain(dimensional_steps(service, sides).map(|cm3| (Measure::Volume, cm3)));
            let by_limits = limits.filter_map(|(measure, limit)| measure.longest_side(limit, others));
            let by_rounding = [-step, 0, step].into_iter().filter(|_| step > 1).map(|by| sides[axis] + by);
            found.extend(by_limits.chain(by_rounding).map(|side| side - side % step - board));
        }
    }

    /// The thresholds that the shell keeps within, of the services that take its size.
    pub fn margins(&self, shell: &Shell) -> Vec<Margin> {
        let mut margins = Vec::new();
        for quote in self.quotes(shell) {
            let service = &self.services[quote.service];
            let grown = |by: Length| {
                Measure::all_of(
                    service.measured_sides(&Shell { sides: shell.sides.map(|side| side + by), ..*shell }),
                )
            };
            let measures = grown(0);
            let is_ahead = |threshold: Threshold| match threshold {
                Threshold::Surcharge(index) => service.surcharges[index].over.admit(&measures),
                Threshold::DimensionalWeight => {
                    measures[Measure::Volume as usize] <= service.dimensional_above_cm3
                }
                Threshold::Refusal => true,
            };
            for (threshold, measure, limit) in thresholds(service).filter(|stated| is_ahead(stated.0)) {
                let (mut spare, mut beyond) = (0, WIDEST_MARGIN);
                while beyond - spare > 1 {
                    let middle = spare.midpoint(beyond);
                    if grown(middle)[measure as usize] <= limit { spare = middle } else { beyond = middle }
                }
                let measured = measures[measure as usize];
                margins.push(Margin { service: quote.service, threshold, measure, limit, measured, spare });
            }
        }
        margins
    }
}

fn thresholds(service: &Service) -> impl Iterator<Item = (Threshold, Measure, f64)> {
    let fees =
        service.surcharges.iter().enumerate().map(|(index, fee)| (Threshold::Surcharge(index), &fee.over));
    let stated = [(Threshold::Refusal, &service.limits)].into_iter().chain(fees);
    let starts = service.dimensional_above_cm3 > 0.0 && service.divisor_cm3_per_kg.is_finite();
    stated
        .flat_map(|(threshold, limits)| {
            limits.on_size().map(move |(measure, limit)| (threshold, measure, limit))
        })
        .chain(starts.then_some((
            Threshold::DimensionalWeight,
            Measure::Volume,
            service.dimensional_above_cm3,
        )))
}

/// The volumes at which these sides' price for dimensional weight ends, and the prices on either side of it.
fn dimensional_steps(service: &Service, sides: Sides) -> impl Iterator<Item = f64> {
    let billable =
        service.step_above(service.dimensional_weight(Measure::all_of(sides)[Measure::Volume as usize]));
    let top = move |offset: isize| match &service.price {
        WeightPrice::PerKg(_) => Some(billable + offset as Weight * service.weight_step as Weight),
        WeightPrice::Bands(bands) => {
            let band = bands.partition_point(|band| band.0 < billable).checked_add_signed(offset)?;
            Some(service.step_below(bands.get(band)?.0).round() as Weight)
        }
    };
    let volumes =
        [-1, 0, 1].into_iter().filter_map(top).map(|top| kilograms(top) * service.divisor_cm3_per_kg);
    volumes.filter(|&cm3| cm3.is_finite() && cm3 > service.dimensional_above_cm3)
}
