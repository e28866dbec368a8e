//! Cheap random numbers from 0 to 1, the same on every platform.

use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;
use wide::f32x8;

pub struct Noise(SplitMix64);

impl Noise {
    pub fn new(seed: u64) -> Self {
        Self(SplitMix64::seed_from_u64(seed))
    }

    pub fn share(&mut self) -> f32 {
        (self.0.next_u64() >> 40) as f32 / (1 << 24) as f32
    }

    /// Mostly small, and now and then near 1.
    pub fn rarely_large(&mut self) -> f32x8 {
        let draw = f32x8::new(self.0.next_u64().to_le_bytes().map(f32::from)) * (1.0 / 256.0);
        draw * draw * draw
    }

    pub fn below(&mut self, end: usize) -> usize {
        (((self.0.next_u64() >> 32) * end as u64) >> 32) as usize
    }
}
