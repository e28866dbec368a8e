//! Better worths, the cartons that they are tried on, and the bound that they prove.

use super::cells::Designs;
use super::meter::Meter;
use super::pool::{Pool, PoolMember, appraise, best_gain, choose};
use super::question::Question;
use super::survey::{Findings, Leaf, Survey};
use super::valuation::Valuation;
use super::work;
use super::worths::Worths;

/// Sums of doubles err by far less than this share of their terms.
const ROUNDING: f64 = 1e-9;
/// A member within this many temperatures of the best is appraised at each step. The others take turns.
const WARM: f64 = 8.0;
const TURNS: usize = 8;
/// A proof looks for cartons for the pool down to this many temperatures below the best.
const DEPTH: f64 = 2.5;
/// A step looks at about this many of the pool's offers at most.
const MOST_CHOICES: f64 = 300.0;
const GOLDEN_SECTION: f64 = 0.618_033_988_749_895;

/// What a proof is to do.
pub struct Aim {
    /// The share by which the sides of a cell may vary.
    pub resolution: f64,
    /// That of the steps to come, which tells how far from the best a carton may still matter.
    pub pace: f64,
    pub work: u64,
}

pub struct Proof {
    pub bound: f64,
    /// What the bound would be if no carton gained more than those in the pool. It is not proved.
    pub hope: f64,
    pub is_unfinished: bool,
    pub is_coarse: bool,
    pub work: u64,
}

pub struct Climb<'a> {
    question: &'a Question<'a>,
    designs: Option<&'a Designs<'a>>,
    worths: Worths<'a>,
    pool: Pool<'a>,
    /// Kept cartons and mailers: each has a place of its own.
    fixed: Vec<PoolMember<'a>>,
    /// The cartons on offer beside the designed ones.
    supplied: Vec<PoolMember<'a>>,
    steps: usize,
}

impl<'a> Climb<'a> {
    pub fn new(question: &'a Question<'a>, designs: Option<&'a Designs<'a>>) -> Self {
        let mut pool = Pool::new(question.model, designs);
        pool.add(
            question
                .supplied
                .iter()
                .take(question.settings.suite.len())
                .map(|&carton| (0.0, Leaf::Carton(carton))),
        );
        Self {
            question,
            designs,
            worths: Worths::new(&question.orders, &question.first_guesses()),
            pool,
            fixed: question.fixed_offers().map(PoolMember::new).collect(),
            supplied: question
                .supplied
                .iter()
                .map(|carton| PoolMember::new(question.offer(carton)))
                .collect(),
            steps: 0,
        }
    }

    /// A rough figure, known before the first.
    pub fn work_for_a_step(&self) -> f64 {
        let question = self.question;
        (2 * work::ENTRY) as f64 * question.orders.entries() as f64
            + 2.0 * MOST_CHOICES * question.work_for_a_carton()
    }

    /// About what a step of this pace changes a carton's gain by.
    fn temperature(&self, pace: f64) -> f64 {
        let Question { settings, constant, .. } = self.question;
        pace * (settings.cost - constant).max(0.01 * settings.cost) / (1.5 * settings.k.max(1) as f64)
    }

    /// One step up the bound, with a softmax for the best gain. `weight` is its share in the mean worths.
    pub fn step(&mut self, pace: f64, weight: f64, meter: &mut Meter) {
        let (question, temperature) = (self.question, self.temperature(pace));
        let values = Valuation::new(question, &self.worths.table);
        let warm = best_gain(self.pool.members()) - WARM * temperature;
        let turn = self.steps % TURNS;
        let members = self.pool.members_mut().enumerate();
        let due = members.filter(|(index, member)| member.best >= warm || index / 8 % TURNS == turn);
        let mut due: Vec<&mut PoolMember> = due.map(|(_, member)| member).collect();
        appraise(&values, due.iter_mut().map(|member| &mut **member).chain(&mut self.fixed), meter);

        let due: Vec<&PoolMember> = due.into_iter().map(|member| &*member).collect();
        let owed = (self.steps as f64 * GOLDEN_SECTION).fract();
        let mut choices = choose(&due, question.places, temperature, question.places / MOST_CHOICES, owed);
        choices.extend(self.fixed.iter().flat_map(|member| choose(&[member], 1.0, temperature, 0.01, owed)));
        let taken = self.worths.taken(&values, &choices, meter);
        meter.work += values.work();
        self.worths.step(taken, pace as f32, weight as f32);
        self.steps += 1;
    }

    /// Replaces the pool's cells by finer ones.
    pub fn refine(&mut self, resolution: f64, meter: &mut Meter, work: u64) {
        self.pool.refine(&Valuation::new(self.question, &self.worths.mean), resolution, meter, work);
    }

    /// Proves a bound at the mean worths, and adds the best cartons that it meets to the pool.
    pub fn prove(&mut self, aim: &Aim, meter: &mut Meter) -> Proof {
        let (question, start, temperature) = (self.question, meter.work, self.temperature(aim.pace));
        let values = Valuation::new(question, &self.worths.mean);
        let members = self.fixed.iter_mut().chain(&mut self.supplied).chain(self.pool.members_mut());
        appraise(&values, members, meter);
        meter.work += values.work();
        let bar = (best_gain(self.pool.members().chain(&self.supplied)) - DEPTH * temperature).max(0.0);
        let Findings { ceiling, mut leaves, is_unfinished, is_coarse, .. } = match self.designs {
            None => Findings::default(),
            Some(designs) => {
                let survey = Survey {
                    values: &values,
                    designs,
                    resolution: aim.resolution,
                    bar,
                    slack: temperature / 4.0,
                    raise: self.temperature(aim.pace.max(aim.resolution / 3.0)),
                };
                survey.run(meter, aim.work)
            }
        };

        let fixed: f64 = self.fixed.iter().map(|member| best_gain([member])).sum();
        let rounding = ROUNDING * values.size() * (1.0 + question.places + self.fixed.len() as f64);
        let at = |gain: f64| question.constant + values.total() - fixed - question.places * gain - rounding;
        let (bound, hope) = (at(best_gain(&self.supplied).max(ceiling)), at(best_gain(self.pool.members())));

        let supplied = self.supplied.iter().zip(&question.supplied);
        leaves.extend(supplied.map(|(member, &carton)| (member.best, Leaf::Carton(carton))));
        leaves.sort_by(|a, b| b.0.total_cmp(&a.0));
        self.pool.add(leaves.into_iter());
        Proof { bound, hope, is_unfinished, is_coarse, work: meter.work - start }
    }
}
