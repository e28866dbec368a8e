//! The values that steer the search, each with its default. None of them is public.
//!
//! `benches/stages.py` measures what each stage is worth by changing one of them. A *share* is from 0 to 1, and work
//! is in the units of `budget::work`.

macro_rules! parameters {
    ($($(#[doc = $doc:literal])+ $name:ident: $kind:ty = $default:expr,)+) => {
        #[derive(Clone, Debug)]
        pub struct Parameters {
            $($(#[doc = $doc])+ pub $name: $kind,)+
        }

        impl Default for Parameters {
            fn default() -> Self {
                Self { $($name: $default,)+ }
            }
        }

        impl Parameters {
            /// None if there is no such parameter.
            pub fn with(mut self, name: &str, value: f64) -> Option<Self> {
                match name {
                    $(stringify!($name) => self.$name = value as $kind,)+
                    _ => return None,
                }
                Some(self)
            }
        }
    };
}

parameters! {
    // How much work a default run gets.

    /// The most work on the estimate.
    full_work: f64 = 5.6e9,
    /// The least.
    least_work: f64 = 4e7,
    /// Between those, this much for each unit of `trial_size`, so that a small history ends sooner.
    work_per_trial_size: f64 = 6e6,
    /// With fewer cartons to design, the work is less in proportion.
    cartons_for_full_work: f64 = 5.0,
    /// The work is this many times as much where freight or dense loading makes trials slow.
    slow_trial_factor: f64 = 1.7,
    /// A trial takes the most depths of a carton, to this power, times as long,
    depth_trial_exponent: f64 = 1.5,
    /// and the estimate's work follows them to this power.
    depth_work_exponent: f64 = 1.35,
    /// For exact pricing, in any history.
    pricing_work: f64 = 3e7,
    /// In a history of baskets alone, the estimate gets this multiple of its work,
    basket_work_share: f64 = 1.2,
    /// and packing this multiple of `full_work`.
    basket_packing_factor: f64 = 1.6,
    /// Small baskets need few lessons, and hand this multiple of it from the packing to the estimate.
    small_basket_saving: f64 = 0.5,
    /// If pricing every suite of a catalogue takes no more than this, there is no search.
    enumeration_work: f64 = 1e9,
    /// A pricing that takes no more than this is finished even after a stop.
    unstoppable_work: f64 = 4e7,

    // Samples.

    /// The `trial_size` of the first sample, at full work.
    first_sample_size: f64 = 570.0,
    /// It follows the work to this power: less work is better spent on smaller samples.
    sample_size_exponent: f64 = 0.3,
    /// Breeding goes through this many samples,
    breeding_samples: usize = 3,
    /// each this many times the size of the one before.
    breeding_sample_growth: f64 = 1.89,
    /// Refining then goes through samples that grow by this factor, until one is the whole.
    refining_sample_growth: f64 = 10.0,
    /// A sample is taken only if the whole is this many times as large.
    least_sample_saving: f64 = 1.2,
    /// The units in all baskets that a default run looks at.
    basket_units: f64 = 50_000.0,
    /// No run looks at fewer.
    fewest_basket_units: f64 = 1_500.0,
    /// The baskets in the first round of breeding,
    first_sample_baskets: f64 = 1000.0,
    /// and in the last.
    last_sample_baskets: f64 = 2500.0,

    // The stages' shares of the work.

    /// For refining, after breeding on the whole history,
    refining_share: f64 = 0.1,
    /// and after breeding on samples.
    refining_share_after_samples: f64 = 0.22,

    // Baskets.

    /// Breeding first has this many rounds that each start afresh, or fewer where the baskets are small,
    scouting_rounds: usize = 3,
    /// and then this many in which it goes on from their best suites. Lessons follow each round.
    learning_rounds: usize = 3,
    /// A population that starts afresh inherits so many suites.
    inherited_suites: usize = 2,
    /// Its life ends at this share, so that unlike suites are left to race.
    basket_life: f64 = 0.6,
    /// While scouting, the boxes of many units give by this share of a side,
    scouting_give: f64 = 0.2,
    /// with this margin of volume in the first round,
    first_margin: f64 = 0.16,
    /// and this in the last. No margin is right for all goods, so each round takes another.
    last_margin: f64 = 0.04,
    /// Later they give by this share,
    learning_give: f64 = 0.1,
    /// with this margin.
    learning_margin: f64 = 0.07,
    /// After breeding, the best suites race for this many rounds of lessons and refining, with no give,
    race_rounds: usize = 3,
    /// which have this share of the estimate's work on baskets.
    race_share: f64 = 0.25,
    /// So many suites start that race, and one ends it.
    race_suites: usize = 6,
    /// Of the packing, the share for lessons in random suites before any breeding,
    opening_lesson_share: f64 = 0.04,
    /// the share for lessons between rounds of breeding,
    breeding_lesson_share: f64 = 0.25,
    /// and the share for lessons in the race. The rest is for the local search.
    race_lesson_share: f64 = 0.2,
    /// While breeding, lessons are given in and around so many of the best suites.
    taught_suites: usize = 3,
    /// Their sides and prices are off by up to this share at first,
    first_lesson_reach: f64 = 0.12,
    /// and this share at last. That is also the chance that a carton is replaced by a fresh one.
    last_lesson_reach: f64 = 0.03,
    /// The chance that a carton is changed at all in such a suite,
    shake_rate: f64 = 0.75,
    /// and then that each of its sides is.
    side_rate: f64 = 0.7,

    // Breeding.

    /// A child's trials for each carton, over the root of all trials for each carton. So more work goes in equal
    /// parts to longer anneals and to more of them.
    child_length: f64 = 0.7,
    /// The population, over the root of the number of children.
    population_size: f64 = 0.5,
    /// The first children have no parents. There are this many of them for each place in the population.
    founders: f64 = 1.0,
    /// The share of children that have two parents.
    crossover_rate: f64 = 0.6,
    /// The share of those that also get a fresh carton, as all other children do.
    mutation_rate: f64 = 0.25,
    /// The share of children with one carton fewer than their parent,
    shrink_rate: f64 = 0.05,
    /// and with one more.
    growth_rate: f64 = 0.3,
    /// A fresh carton is the best of so many.
    fresh_carton_tries: usize = 10,
    /// At first, two suites in the population must differ by this much. A carton with no match counts for 0.3.
    least_difference: f64 = 0.5,
    /// On a new sample, each suite gets an anneal of this share of a child's length.
    retuning_length: f64 = 0.5,
    /// A stage ends early once this share of its work has gained nothing,
    patience: f64 = 0.7,
    /// where a gain is at least this share of the cost.
    least_gain: f64 = 2e-5,

    // Refining.

    /// How many of the best suites are refined at first, at full work. Later it is half as many.
    refined_suites: usize = 4,

    // An anneal. Temperatures are shares of the cost of the average carton.

    /// A child's first temperature,
    child_hot: f64 = 0.003,
    /// and its last.
    child_cold: f64 = 0.0002,
    /// The first on a new sample.
    retuning_hot: f64 = 0.001,
    /// A refined suite's first,
    refining_hot: f64 = 0.0015,
    /// and its last.
    refining_cold: f64 = 0.00005,
    /// The longest move at the start of an anneal, as a share of a side,
    first_reach: f64 = 0.1,
    /// and at its end.
    last_reach: f64 = 0.04,
    /// A run of trials on one carton shares most of its plans, as long as the carton keeps its price.
    trials_per_visit: usize = 40,
    /// Under freight or the greedy split it does not, so runs are shorter.
    trials_per_repriced_visit: usize = 16,
    /// A carton whose count is within this share of the one that it was inherited with
    undisturbed_within: f64 = 0.1,
    /// gets this share of the visits.
    undisturbed_visits: f64 = 0.3,
    /// From this share of its work on, a child is given up if it lags by more than it can still be expected to gain:
    racing_from: f64 = 0.25,
    /// this share of its cost, times the square of the share of its work that is left.
    expected_gain: f64 = 0.01,

    // Moves.

    /// The share of moves that change one side alone.
    one_sided_rate: f64 = 0.75,
    /// With baskets, the share that go to a carton in which they have been packed:
    taught_rate: f64 = 0.15,
    /// the most alike of so many.
    taught_draws: usize = 8,
    /// The share that turn the carton, where its height matters.
    turn_rate: f64 = 0.04,
    /// Where cartons are scored, the share that move a score.
    score_rate: f64 = 0.4,
    /// Of those, the share that put it anywhere.
    score_jump_rate: f64 = 0.3,
    /// The others reach this many times as far as the move of a side.
    score_reach_factor: f64 = 2.0,
    /// One side serves all of a scored carton's depths, so good sizes lie far apart. Its moves are this much longer,
    scored_reach_factor: f64 = 3.0,
    /// and a child's anneal starts this much hotter.
    scored_heat_factor: f64 = 5.0,
    /// In a catalogue, the share that go to any carton at all.
    catalog_jump_rate: f64 = 0.1,
    /// The others go to the carton nearest to sides that are off by up to this share.
    catalog_reach: f64 = 0.3,

    // Smoothing the tiers.

    /// The elasticity of parcel counts to prices that is assumed at the start of an anneal,
    first_elasticity: f64 = 2.0,
    /// and at its end.
    last_elasticity: f64 = 1.5,
    /// The greedy split cannot be steered by prices, so there the sizes alone must reach the tiers in the end.
    last_greedy_elasticity: f64 = 0.02,
    /// Baskets of many parcels hardly follow prices, and have this share of the elasticity.
    fluid_elasticity: f64 = 0.02,
    /// The share of their count that those can add, to reach a tier, by being packed less tightly.
    fluid_padding: f64 = 0.08,
    /// Their main carton may have to leap over sizes at which it would lose its tier, so moves are this much longer.
    fluid_reach_factor: f64 = 3.5,
    /// When finished suites are compared, a parcel that must be moved costs this share of its price.
    friction: f64 = 0.05,
    /// Baskets have few plans to be steered among, so they are then credited with only this share of the elasticity.
    basket_elasticity: f64 = 0.4,
    /// With baskets, a finished suite is trusted if no count is believed to change by more than this share.
    trusted_bend: f64 = 0.02,
    /// Otherwise it is put to the test of up to so many updates of the prices.
    tier_tests: usize = 8,
    /// Choosing prices are updated after so many visits.
    visits_per_repricing: usize = 5,
    /// A carton keeps its choosing price through moves that would change it by less than this share.
    most_price_lag: f64 = 0.27,

    // The local search on exact prices.

    /// How many of the best suites it starts from, at most.
    priced_suites: usize = 3,
    /// With baskets, each neighbour that it prices is the best of so many by the estimate.
    screened_neighbours: usize = 8,
    /// Of its moves, the share that drop a carton,
    drop_rate: f64 = 0.1,
    /// and the share that put in a fresh one.
    fresh_rate: f64 = 0.3,
    /// The others change a side by up to this share.
    exact_reach: f64 = 0.5,
    /// They change it by at least this share, and each scale in between is as likely.
    least_exact_reach: f64 = 0.02,
}
