//! The problem: products, demand, prices and rules, and the package that a carton becomes under them.

pub mod allowance;
pub mod bill;
pub mod caps;
pub mod costs;
pub mod demand;
pub mod grids;
pub mod groups;
pub mod mailer;
pub mod package;
pub mod product;
mod rules;
pub mod scores;
pub mod sizes;
pub mod tariff;
pub mod tiers;
pub mod unboxed;
pub mod units;
mod walls;

pub use mailer::Mailer;
pub use package::{Carton, Packaging};
pub use rules::{Loading, Rules, Split};
pub use walls::Walls;

#[derive(Clone, Debug, Default)]
pub struct Model {
    pub costs: costs::Costs,
    pub rules: Rules,
    pub mailers: Vec<Mailer>,
}
