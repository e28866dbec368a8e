//! Packs orders of several products in three dimensions.
