//! The prices at which baskets are packed, before the tiers are known.

use crate::model::costs::Costs;
use crate::model::demand::Demand;
use crate::model::package::Rate;
use crate::model::tiers::Tier;

/// With this many times the orders that the last tier needs for each carton, no tier is in doubt.
const BEYOND_DOUBT: f64 = 10.0;

pub fn tiers_in_doubt(costs: &Costs, demand: &Demand, rates: &[Rate]) -> bool {
    rates.iter().any(Rate::is_tiered)
        && demand.orders() < BEYOND_DOUBT * costs.tiers.cheapest().from * rates.len() as f64
}

/// A price for each carton: the likeliest first, then what tiers and stocking could make of them.
pub fn price_lists(costs: &Costs, demand: &Demand, rates: &[Rate]) -> Vec<Vec<f64>> {
    let at = |tier: &Tier| rates.iter().map(|rate| rate.at(tier)).collect::<Vec<f64>>();
    let likeliest = at(costs.tiers.reached_by(demand.orders() / rates.len() as f64));
    let mut others = Vec::new();

    if tiers_in_doubt(costs, demand, rates) {
        let units_of = |kind| demand.lines(kind).iter().map(|line| f64::from(line.units)).sum::<f64>();
        let units = demand.kinds().map(|kind| demand.count(kind) * units_of(kind)).sum();
        let (reachable, dearest) = (at(costs.tiers.reached_by(units)), at(&costs.tiers[0]));
        others.extend([reachable.clone(), dearest.clone()]);
        others.extend(reachable.iter().enumerate().map(|(favoured, &price)| {
            let mut prices = dearest.clone();
            prices[favoured] = price;
            prices
        }));
    }
    // A stocking cost may close cartons, so there must be packings without each, and with each alone.
    for (carton, alone) in (0..rates.len()).flat_map(|carton| [(carton, false), (carton, true)]) {
        let stocking = |other: usize| costs.per_size * f64::from((other == carton) != alone);
        others.push(likeliest.iter().enumerate().map(|(other, price)| price + stocking(other)).collect());
    }

    let mut lists = vec![likeliest];
    for prices in others {
        if !lists.contains(&prices) {
            lists.push(prices);
        }
    }
    lists
}
