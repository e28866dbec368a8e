"""Turns the raw files of an outside data set into a folder that the benchmarks take as DATA.

docs/benchmark-data.md says where each set comes from.
"""

import argparse
import inspect
import re
from collections.abc import Callable
from pathlib import Path

import cartonx
import polars as pl
from cartonx._tables import read_history
from synthetic import SIDES

Tables = dict[str, pl.DataFrame]
PRODUCT = ("sku", *SIDES, "weight_kg")
FLAT_MM = 10  # Made up, for products that are listed with two sides.


def olist(order_items: Path, products: Path) -> Tables:
    # A row is one unit: `order_item_id` only numbers the rows of an order.
    columns = {"order_id": "order_id", "sku": "product_id", "quantity": None}
    return {
        "orders": _added_up(cartonx.read_orders(order_items, columns=columns)),
        "products": cartonx.read_products(products, columns={"sku": "product_id"}).select(PRODUCT),
    }


def olist_single(order_items: Path, products: Path) -> Tables:
    orders, listed = olist(order_items, products).values()
    weighed = listed.filter(pl.col("weight_kg") > 0)
    single = orders.filter(pl.len().over("order_id") == 1).join(weighed, on="sku", maintain_order="left")
    return _split(_fitting(single, [cartonx.Rules().max_size_mm]))


def contest(workbook: Path) -> Tables:
    # By position, since the headers are in Chinese. The workbook states no units.
    lines, packaging = pl.read_excel(workbook, sheet_id=[1, 2]).values()
    lines.columns = ["order_id", *SIDES, "quantity"]
    packaging.columns = ["carton", "kind", *SIDES, "tare_g"]
    cartons = packaging.filter(kind="箱").select("carton", *SIDES, tare_kg=pl.col("tare_g") / 1000)
    return _split(_fitting(cartonx.read_orders(lines), cartons)) | {"cartons": cartons}


def sportswear(lines: Path, script: Path) -> Tables:
    """The cartons are a line of the script, in cm. It is read as text, and never run."""
    listing = re.search(r"^CONTAINERS\b.*", script.read_text(encoding="utf-8"), re.MULTILINE)
    if not listing:
        raise ValueError(f"{script} has no line that starts with CONTAINERS")
    sizes = re.findall(r"(\d+), *(\d+), *(\d+)", listing[0])
    cartons = pl.DataFrame([[10 * int(side) for side in size] for size in sizes], SIDES, orient="row")
    sized = cartonx.read_orders(lines, columns={"order_id": "sta_code"})
    return _split(sized.with_columns(pl.col(SIDES).round(1))) | {"cartons": cartons}


def board_game(orders: Path, sku_master: Path) -> Tables:
    products = cartonx.read_products(sku_master).with_columns(pl.col("height_mm").fill_null(FLAT_MM))
    sheets = pl.read_excel(orders, sheet_id=0, infer_schema_length=None)
    # Each sheet may number its orders from 1.
    lines = [
        _unpivoted(sheet, products).with_columns(order_id=f"{number}-" + pl.col("order_id"))
        for number, sheet in enumerate(sheets.values(), 1)
    ]
    return _split(pl.concat(lines))


def boxpacker(items: Path, boxes: Path) -> Tables:
    """Neither file has a header. Sizes are in mm, width first, and weights in grams."""
    sides = ["width_mm", "length_mm", "height_mm"]
    lines = _headless(items, ["order_id", "quantity", "sku", *sides, "weight_g"])
    listed = _headless(boxes, ["carton", *(f"outer_{side}" for side in sides), "tare_g", *sides, "gross_g"])
    # BoxPacker's limit includes the carton, and ours is for the goods alone.
    goods_kg = (pl.col("gross_g").cast(int) - pl.col("tare_g").cast(int)) / 1000
    cartons = listed.select("carton", pl.col(SIDES).cast(int), max_weight_kg=goods_kg)
    return _split(cartonx.read_orders(lines)) | {"cartons": cartons}


CONVERTERS: dict[str, Callable[..., Tables]] = {
    each.__name__.replace("_", "-"): each
    for each in (olist, olist_single, contest, sportswear, board_game, boxpacker)
}


def _headless(path: Path, names: list[str]) -> pl.DataFrame:
    table = pl.read_csv(path, has_header=False, infer_schema=False)
    return table.select(pl.nth(index).alias(name) for index, name in enumerate(names))


def _unpivoted(sheet: pl.DataFrame, products: pl.DataFrame) -> pl.DataFrame:
    # A column for each product is understood only beside the products, which `read_orders` does not take.
    history = read_history(sheet, products)
    lines = history.orders.join(history.lines, on="kind", maintain_order="left_right")
    listed = history.products.with_row_index("product")
    return lines.join(listed, on="product", maintain_order="left").rename({"units": "quantity"})


def _added_up(lines: pl.DataFrame) -> pl.DataFrame:
    return lines.group_by("order_id", "sku", maintain_order=True).agg(pl.col("quantity").sum())


def _split(lines: pl.DataFrame) -> Tables:
    """Lines that carry their products' sizes, as two tables."""
    products = lines.select(PRODUCT).unique(maintain_order=True)
    has_weights = products["weight_kg"].is_not_null().any()
    return {"orders": _added_up(lines), "products": products if has_weights else products.drop("weight_kg")}


def _fitting(lines: pl.DataFrame, cartons: object) -> pl.DataFrame:
    """The lines whose product goes into one of these cartons."""
    products = _split(lines)["products"]
    one_each = products.select("sku", order_id="sku", quantity=1)
    misfits = cartonx.evaluate(one_each, products, cartons=cartons).skipped
    return lines.join(misfits, left_on="sku", right_on="order_id", how="anti", maintain_order="left")


def _raw_files(name: str) -> list[str]:
    return [parameter.upper() for parameter in inspect.signature(CONVERTERS[name]).parameters]


def main(arguments: list[str] | None = None) -> None:
    listing = "\n".join(f"  {name} {' '.join(_raw_files(name))} OUT" for name in CONVERTERS)
    parser = argparse.ArgumentParser(
        description=__doc__, epilog=f"sets:\n{listing}", formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("name", choices=CONVERTERS, metavar="NAME")
    parser.add_argument("raw", nargs="+", type=Path, metavar="RAW")
    parser.add_argument("out", type=Path, metavar="OUT", help="the folder to write")
    given = parser.parse_args(arguments)
    if len(given.raw) != len(_raw_files(given.name)):
        parser.error(f"{given.name} takes {' '.join(_raw_files(given.name))} OUT")
    try:
        tables = CONVERTERS[given.name](*given.raw)
        files = {(given.out / f"{name}.csv").resolve(): table for name, table in tables.items()}
        if any(raw.resolve() in files for raw in given.raw):
            parser.error("that would overwrite a raw file; choose another folder for OUT")
        given.out.mkdir(parents=True, exist_ok=True)
        for path, table in files.items():
            table.write_csv(path)
    except (OSError, ValueError, pl.exceptions.PolarsError) as error:
        parser.error(str(error))
    print(f"{tables['orders']['order_id'].n_unique():,} orders and {len(tables['products']):,} products")


if __name__ == "__main__":
    main()
