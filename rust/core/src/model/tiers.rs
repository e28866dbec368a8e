//! The price of board, by how many of one carton are bought.

#[derive(Clone, Copy, Debug)]
pub struct Tier {
    /// The parcel count from which the price holds.
    pub from: f64,
    pub per_m2: f64,
}

/// By rising count and falling price. The first is from 0.
#[derive(Clone, Debug)]
pub struct Tiers(pub Vec<Tier>);

impl Default for Tiers {
    fn default() -> Self {
        Self(vec![Tier { from: 0.0, per_m2: 0.0 }])
    }
}

impl std::ops::Deref for Tiers {
    type Target = [Tier];

    fn deref(&self) -> &[Tier] {
        &self.0
    }
}

impl Tiers {
    /// A count at a threshold gets the cheaper price.
    pub fn index_for(&self, parcels: f64) -> usize {
        self.iter().rposition(|tier| tier.from <= parcels).unwrap_or(0)
    }

    pub fn reached_by(&self, parcels: f64) -> &Tier {
        &self[self.index_for(parcels)]
    }

    pub fn cheapest(&self) -> &Tier {
        self.reached_by(f64::INFINITY)
    }

    /// The two tiers that meet at the last threshold that this count has reached, and at the next.
    pub fn steps_around(&self, parcels: f64) -> [Option<[&Tier; 2]>; 2] {
        let reached = self.index_for(parcels);
        [reached, reached + 1].map(|tier| Some([self.get(tier.checked_sub(1)?)?, self.get(tier)?]))
    }

    /// The same tiers for counts that are this share of the period's.
    pub fn scaled(&self, share: f64) -> Self {
        // Float noise must not lift a threshold above a count that meets it exactly.
        let scaled =
            |count: f64| if (count - count.round()).abs() < 1e-12 * count { count.round() } else { count };
        Self(self.iter().map(|tier| Tier { from: scaled(tier.from * share), ..*tier }).collect())
    }
}
