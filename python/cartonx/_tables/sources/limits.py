"""Limits on files, far above real use."""

from cartonx._base.errors import InputError

HEAD_ROWS = 100
"""Rows at the top of a file in which the header is looked for."""
MAX_ROWS = 500_000_000
MAX_COLUMNS = 2_000
MAX_LINE_BYTES = 4 * 2**20
MAX_SHEET_CELLS = 25_000_000
MAX_UNPACKED_BYTES = 2**30
MAX_PACKING_RATIO = 200
ANY_RATIO_BYTES = 32 * 2**20
"""Up to this unpacked size the ratio is not limited: small files can be very repetitive."""


def check_row_count(name: str, rows: int) -> None:
    if rows > MAX_ROWS:
        raise InputError(f"{name} brings the table to {rows:,} rows, above the limit of {MAX_ROWS:,}")


def check_unpacked_size(name: str, packed: int, unpacked: int) -> None:
    limit = min(MAX_UNPACKED_BYTES, max(ANY_RATIO_BYTES, packed * MAX_PACKING_RATIO))
    if unpacked > limit:
        raise InputError(
            f"{name} unpacks to more than {limit // 2**20:,} MiB, the limit for a compressed file of its "
            "size; pass the table as plain CSV or Parquet"
        )
