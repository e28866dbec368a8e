//! The cartons on which the worths are climbed.

use rayon::prelude::*;

use crate::model::Model;
use crate::model::units::volume;

use super::cells::{Cell, Designs};
use super::curve::Gain;
use super::gain::Reckoner;
use super::meter::Meter;
use super::offer::CartonOffer;
use super::survey::{Leaf, Survey};
use super::valuation::Valuation;
use super::worths::ColumnChoice;

const MOST_KEPT: usize = 1000;
const MOST_ADDED: usize = 250;
const PER_TASK: usize = 8;
const REFINED_AT_ONCE: usize = 32;

pub struct PoolMember<'m> {
    pub offer: CartonOffer<'m>,
    /// At each tier, as last worked out.
    gains: Vec<Gain>,
    pub best: f64,
}

impl<'m> PoolMember<'m> {
    pub fn new(offer: CartonOffer<'m>) -> Self {
        Self { offer, gains: Vec::new(), best: 0.0 }
    }
}

/// Works out these members' gains. Once the meter is up, it can only say that they may be infinite.
pub fn appraise<'a, 'm: 'a>(
    values: &Valuation,
    members: impl IntoIterator<Item = &'a mut PoolMember<'m>>,
    meter: &mut Meter,
) {
    let mut members: Vec<&mut PoolMember> = members.into_iter().collect();
    let appraise_some = |members: &mut [&mut PoolMember]| {
        let mut reckoner = Reckoner::new(values);
        for member in members {
            member.gains.clear();
            member.best = f64::INFINITY;
            if !meter.is_up() {
                member.gains.extend(reckoner.curve(&values.everything, &member.offer).gains(&member.offer));
                member.best = member.gains.iter().fold(f64::NEG_INFINITY, |best, gain| best.max(gain.amount));
            }
        }
        reckoner.work
    };
    meter.work += members.par_chunks_mut(PER_TASK).map(appraise_some).sum::<u64>();
}

/// The highest gain, or 0 for leaving the place empty.
pub fn best_gain<'a, 'm: 'a>(members: impl IntoIterator<Item = &'a PoolMember<'m>>) -> f64 {
    members.into_iter().fold(0.0, |best, member| member.best.max(best))
}

/// Shares out `places` by a softmax of the gains. Weights below `least` are rounded to it or to nothing.
pub fn choose<'a>(
    members: &[&'a PoolMember<'a>],
    places: f64,
    temperature: f64,
    least: f64,
    mut owed: f64,
) -> Vec<ColumnChoice<'a>> {
    let best = best_gain(members.iter().copied());
    let odds = |gain: f64| libm::exp(((gain - best) / temperature).max(-40.0));
    let options = || members.iter().flat_map(|member| member.gains.iter().map(|gain| (&member.offer, gain)));
    let all_odds = odds(0.0) + options().map(|(_, gain)| odds(gain.amount)).sum::<f64>();
    let choice = |(offer, gain): (_, &Gain)| {
        let mut weight = places * odds(gain.amount) / all_odds;
        if weight < least {
            owed += weight / least;
            weight = if owed >= 1.0 { least } else { 0.0 };
            owed = owed.fract();
        }
        (weight > 0.0).then_some(ColumnChoice { offer, price: gain.choosing_price, weight: weight as f32 })
    };
    options().filter_map(choice).collect()
}

/// The candidates for the places that are free.
pub struct Pool<'m> {
    model: &'m Model,
    designs: Option<&'m Designs<'m>>,
    entries: Vec<(Leaf, PoolMember<'m>)>,
}

impl<'m> Pool<'m> {
    pub fn new(model: &'m Model, designs: Option<&'m Designs<'m>>) -> Self {
        Self { model, designs, entries: Vec::new() }
    }

    pub fn members(&self) -> impl Iterator<Item = &PoolMember<'m>> {
        self.entries.iter().map(|(_, member)| member)
    }

    pub fn members_mut(&mut self) -> impl Iterator<Item = &mut PoolMember<'m>> {
        self.entries.iter_mut().map(|(_, member)| member)
    }

    fn put_best_first(&mut self) {
        self.entries.sort_by(|a, b| b.1.best.total_cmp(&a.1.best));
    }

    fn insert(&mut self, (gain, leaf): (f64, Leaf)) {
        if self.entries.iter().all(|(other, _)| *other != leaf) {
            let offer = match &leaf {
                Leaf::Carton(carton) => Some(CartonOffer::of_carton(self.model, carton)),
                Leaf::Cell(cell) => {
                    self.designs.and_then(|designs| designs.offer(cell)).map(|(offer, _)| offer)
                }
            };
            self.entries.extend(offer.map(|offer| {
                (
                    leaf,
                    PoolMember { best: if gain.is_finite() { gain } else { 0.0 }, ..PoolMember::new(offer) },
                )
            }));
        }
    }

    /// Adds the first few leaves that it lacks, and drops its worst members to make room.
    pub fn add(&mut self, mut leaves: impl Iterator<Item = (f64, Leaf)>) {
        self.put_best_first();
        self.entries.truncate(MOST_KEPT);
        let full = self.entries.len() + MOST_ADDED;
        while self.entries.len() < full
            && let Some(found) = leaves.next()
        {
            self.insert(found);
        }
        self.put_alike_together();
    }

    /// They read the same hinges, which are then in the cache.
    fn put_alike_together(&mut self) {
        self.entries.sort_by_key(|(_, member)| volume(member.offer.room.sides));
    }

    /// Replaces each cell that is too coarse by a good leaf in it, or drops it if the work runs out.
    pub fn refine(&mut self, values: &Valuation, resolution: f64, meter: &mut Meter, work: u64) {
        self.put_best_first();
        let coarse = |leaf: &Leaf| match leaf {
            Leaf::Cell(cell) if !cell.is_within(resolution) => Some(*cell),
            _ => None,
        };
        let cells: Vec<Cell> = self.entries.iter().filter_map(|(leaf, _)| coarse(leaf)).collect();
        self.entries.retain(|(leaf, _)| coarse(leaf).is_none());
        let until = meter.work.saturating_add(work);
        for batch in cells.chunks(REFINED_AT_ONCE) {
            let Some(designs) = self.designs.filter(|_| meter.work < until && !meter.is_up()) else { break };
            let survey = Survey {
                values,
                designs,
                resolution,
                bar: f64::NEG_INFINITY,
                slack: f64::INFINITY,
                raise: 0.0,
            };
            let dive = |cell: &Cell| survey.search(cell, f64::INFINITY, meter, u64::MAX);
            for found in batch.par_iter().map(dive).collect::<Vec<_>>() {
                meter.work += found.work;
                found.leaves.last().into_iter().for_each(|&leaf| self.insert(leaf));
            }
        }
        self.put_alike_together();
    }
}
