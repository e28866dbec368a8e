//! How much of its work or time a proof has used.

use std::time::Instant;

use crate::watch::Watch;

const FIRST_GUESS: f64 = 5e7;

pub struct Meter<'w> {
    pub watch: &'w Watch,
    start: Instant,
    /// Seconds. They replace the allowance.
    time_limit: Option<f64>,
    allowance: f64,
    pub work: u64,
}

impl<'w> Meter<'w> {
    pub fn new(watch: &'w Watch, start: Instant, time_limit: Option<f64>, allowance: f64) -> Self {
        Self { watch, start, time_limit, allowance, work: 0 }
    }

    pub fn share_gone(&self) -> f64 {
        match self.time_limit {
            _ if self.watch.is_stopped() => 1.0,
            Some(seconds) => self.start.elapsed().as_secs_f64() / seconds,
            None => self.work as f64 / self.allowance,
        }
    }

    pub fn is_up(&self) -> bool {
        self.share_gone() >= 1.0
    }

    /// About how much work is left.
    pub fn work_left(&self) -> u64 {
        let gone = self.share_gone().min(1.0);
        // Until there is a pace to go by, a unit is taken for the nanosecond that it should be.
        let all = self.time_limit.map_or(self.allowance, |seconds| {
            (self.work as f64 + FIRST_GUESS) / (gone + FIRST_GUESS * 1e-9 / seconds)
        });
        (all * (1.0 - gone)) as u64
    }
}
