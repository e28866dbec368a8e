"""Limits far above real use. Input past one is refused at once."""

MIN_SIDE_MM = 0.01
MAX_SIDE_MM = 100_000
MAX_WEIGHT_KG = 100_000
MAX_DESIGNED_DEPTHS = 5
MAX_SCORED_LINES = 8
MAX_KIT_PARTS = 5_000_000
MAX_PLANNED_ORDERS = 10**12
MAX_QUANTITY = 1_000_000_000
"""Units of one product in one order."""
MAX_K = 100
MAX_CARTONS = 200
"""Cartons in a suite that is priced."""
MAX_CATALOG = 100_000
MAX_RUNS = 10_000
MAX_PLAN_ROWS = 200_000_000
MAX_ORDER_PARCELS = 5_000_000
"""Parcels of one order in a plan that is written out."""
MAX_PLACEMENTS = 5_000_000
MAX_PRICE = 1e12
MAX_EFFORT = 10_000
MAX_SECONDS = 10_000_000
MAX_THREADS = 1_024
MAX_SEED = 2**63 - 1
MAX_TIERS = 50
MAX_SERVICES = 100
MAX_SURCHARGES = 64
"""Of one service. The core keeps those that apply as the bits of one word."""
MAX_ALL_SURCHARGES = 200
"""Of all services together. The search tries the sizes just inside each."""
MAX_BANDS = 2_000
"""Of one service."""
MAX_ZONES = 500
"""In one price list, in the shares, or in the orders."""
MAX_CHARGES = 2_000
"""Services and surcharges together, times the zones in use: what is looked up for each parcel."""
MAX_BAND_PRICES = 200_000
"""Bands times zones, over all services."""
MAX_GROUPS = 63
"""Packing groups that the rules name. The core has a bit for each, and one for all other goods."""
MAX_PER_PARCEL = 65_535
