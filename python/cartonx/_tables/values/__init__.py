"""Numbers, measures and units as people write them."""
