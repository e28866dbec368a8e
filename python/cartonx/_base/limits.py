"""Limits far above real use. Input past one is refused at once."""

MIN_SIDE_MM = 0.01
MAX_SIDE_MM = 100_000
MAX_WEIGHT_KG = 100_000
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
