//! The prices at which baskets are packed, before the tiers are known.

use crate::model::package::Rate;
use crate::model::tiers::Tier;

use crate::pricing::planner::Planner;

/// With this many times the orders that the last tier needs for each carton, no tier is in doubt.
const BEYOND_DOUBT: f64 = 10.0;
/// A carton is meant for a tier if the forecast gives it this share of the tier's count.
const WITHIN_REACH: f64 = 0.92;
/// Below each multiple of that count, it is offered at this share of its price, so that the packer favours it.
const PUSHES: [(f64, f64); 2] = [(1.1, 0.5), (1.35, 0.85)];

/// A price for each carton.
pub type Prices = Vec<f64>;

#[derive(Default)]
pub struct PriceLists {
    /// The likeliest first, then what tiers and stocking could make of them.
    pub all: Vec<Prices>,
    /// An order of many parcels is packed well only for the first list of a search. These are its searches.
    pub for_large: Vec<Vec<Prices>>,
    /// Whether orders may have to move to fill a tier, or to empty a carton.
    pub in_doubt: bool,
}

impl PriceLists {
    pub fn new(planner: &Planner) -> Self {
        let (costs, demand, rates) = (&planner.model.costs, planner.demand, &planner.rates);
        let at = |tier: &Tier| rates.iter().map(|rate| rate.at(tier)).collect::<Prices>();
        let orders_each = demand.orders() / rates.len() as f64;
        let even = at(costs.tiers.reached_by(orders_each));
        let tiers_in_doubt =
            planner.cheapest != planner.dearest && orders_each < BEYOND_DOUBT * costs.tiers.cheapest().from;

        let (mut likeliest, mut is_narrow, mut by_tiers) = (even.clone(), false, Vec::new());
        if tiers_in_doubt && demand.kinds().any(|kind| demand.lines(kind).len() > 1) {
            if planner.model.rules.mix_products {
                (likeliest, is_narrow) = forecast_prices(planner, &even);
            }
            let units_of = |kind| demand.lines(kind).iter().map(|line| f64::from(line.units)).sum::<f64>();
            let units = demand.kinds().map(|kind| demand.count(kind) * units_of(kind)).sum();
            let reachable = at(costs.tiers.reached_by(units));
            by_tiers.extend([reachable.clone(), planner.dearest.clone()]);
            by_tiers.extend(reachable.iter().enumerate().map(|(favoured, &price)| {
                let mut prices = planner.dearest.clone();
                prices[favoured] = price;
                prices
            }));
        }
        // A stocking cost may close cartons, so there must be packings without each, and with each alone.
        let stocked = |(carton, alone): (usize, bool)| {
            let stocking = |other: usize| costs.per_size * f64::from((other == carton) != alone);
            even.iter().enumerate().map(|(other, price)| price + stocking(other)).collect()
        };
        let choices = (0..rates.len()).flat_map(|carton| [(carton, false), (carton, true)]);
        let by_stocking: Vec<Prices> = choices.filter(|_| costs.per_size > 0.0).map(stocked).collect();

        let leading = [likeliest, even];
        let for_large = match is_narrow {
            true => vec![leading[..1].to_vec(), distinct(&[&leading[1..], &by_stocking])],
            false => vec![distinct(&[&leading, &by_stocking])],
        };
        let all = distinct(&[&leading, &by_tiers, &by_stocking]);
        Self { all, for_large, in_doubt: tiers_in_doubt || costs.per_size > 0.0 }
    }
}

/// The prices at the tiers of the forecast, and whether a carton may yet miss its own.
fn forecast_prices(planner: &Planner, even: &[f64]) -> (Prices, bool) {
    let (tiers, counts) = (&planner.model.costs.tiers, planner.forecast(even, WITHIN_REACH));
    let mut is_narrow = false;
    let price = |(rate, count): (&Rate, f64)| {
        let tier = tiers.reached_by(count / WITHIN_REACH);
        let push =
            PUSHES.iter().position(|(multiple, _)| count < multiple * rate.threshold(tier).unwrap_or(0.0));
        is_narrow |= push == Some(0);
        rate.at(tier) * push.map_or(1.0, |push| PUSHES[push].1)
    };
    (planner.rates.iter().zip(counts).map(price).collect(), is_narrow)
}

fn distinct(groups: &[&[Prices]]) -> Vec<Prices> {
    let mut lists = Vec::new();
    for prices in groups.iter().copied().flatten() {
        if !lists.contains(prices) {
            lists.push(prices.clone());
        }
    }
    lists
}
