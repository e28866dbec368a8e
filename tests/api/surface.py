"""Lists what a program can rely on, a fact on each line. Run with a release's Python, it prints that one's."""

import contextlib
import dataclasses
import inspect
import io
import json
import re
import tempfile
import warnings
from pathlib import Path

import cartonx
import polars as pl
from cartonx._cli import main

FILES = {
    "orders.csv": "order_id,sku,quantity\n1,A,3\n2,B,2\n2,A,1\n3,unlisted,1\n4,A,9\n5,B,1\n",
    "products.csv": "sku,length_mm,width_mm,height_mm,weight_kg\nA,200,100,50,0.4\nB,300,200,100,6\n",
    "cartons.csv": "carton,length_mm,width_mm,height_mm\nS,210,160,110\nL,410,310,210\n",
    "mailers.csv": "mailer,length_mm,width_mm,price\nBag,400,300,0.2\n",
}
SEARCH = "orders.csv products.csv --effort 0.01 --threads 1"
LINES = {
    "optimize": f"{SEARCH} -k 2 --current cartons.csv --holdout 0.2 --out optimize",
    "evaluate": "orders.csv products.csv --cartons cartons.csv --out evaluate",
    "sweep": f"{SEARCH} -k 1-2 --out sweep",
    "compare": f"{SEARCH} -k 2 --runs 1 --methods anneal --out compare",
    "pack": "optimize A=2 B=1",
}
EXTRAS = "--mailers mailers.csv --freight-per-kg 2 --bound"


def surface():
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder), warnings.catch_warnings():
        warnings.simplefilter("ignore", cartonx.CartonxWarning)
        for name, text in FILES.items():
            Path(name).write_text(text)
        return sorted({*names(), *frames(), *flags(), *outputs()})


def names():
    for name in cartonx.__all__:
        yield f"name {name}"
        value = getattr(cartonx, name)
        if inspect.isfunction(value) or dataclasses.is_dataclass(value):
            yield from signature(name, value)
        elif inspect.isclass(value) and issubclass(value, Exception):
            yield f"name {name} is a {value.__base__.__name__}"
        if inspect.isclass(value) and not issubclass(value, Exception):
            for member, attribute in inspect.getmembers(value):
                if not member.startswith("_") or member in (
                    "__getitem__",
                    "__iter__",
                    "__len__",
                    "_repr_html_",
                ):
                    yield f"name {name}.{member}"
                    if inspect.isfunction(attribute) or inspect.ismethod(attribute):
                        yield from signature(f"{name}.{member}", attribute)


def signature(name, call):
    parameters = inspect.signature(call).parameters.values()
    yield f"call {name} needs {[each.name for each in parameters if each.default is each.empty]}"
    for place, each in enumerate(parameters):
        yield f"call {name} takes {each.name}"
        if each.kind is not each.KEYWORD_ONLY:
            yield f"call {name} takes {each.name} at {place}"
        if each.default is not each.empty and not dataclasses.is_dataclass(each.default):
            yield f"call {name} takes {each.name} = {each.default!r}"


def frames():
    history, search = ("orders.csv", "products.csv"), {"effort": 0.01, "threads": 1}
    result = cartonx.optimize(*history, k=2, **search)
    comparison = cartonx.compare(*history, k=2, runs=1, methods=["anneal"], **search)
    costs = cartonx.Costs(freight=cartonx.Freight(per_kg=2))
    shop = cartonx.evaluate(*history, cartons="cartons.csv", mailers="mailers.csv", costs=costs, threads=1)
    found = {
        "Result.freight": shop.freight,
        "Result.mailers": shop.mailers,
        "Result.stress": shop.stress(),
        "read_mailers": cartonx.read_mailers("mailers.csv"),
        **{
            f"Result.{name}": getattr(result, name)
            for name in ("cartons", "plan", "skipped", "runs", "history")
        },
        **{f"Comparison.{name}": getattr(comparison, name) for name in ("table", "runs", "history")},
        **dict(zip(("sample orders", "sample products"), cartonx.sample(5, 2), strict=True)),
        "Result.chart": result.chart(),
        "Result.placements": result.placements(),
        "Result.pack": result.pack({"A": 1}),
        "Sweep.table": cartonx.sweep(*history, k=[1, 2], **search).table,
        "read_orders": cartonx.read_orders("orders.csv"),
        "read_products": cartonx.read_products("products.csv"),
        "read_cartons": cartonx.read_cartons("cartons.csv"),
    }
    for name, frame in found.items():
        for place, (column, kind) in enumerate(frame.schema.items()):
            yield f"column {name} {place} {column} {kind}"


def printed(line):
    with contextlib.redirect_stdout(io.StringIO()) as text, contextlib.redirect_stderr(io.StringIO()):
        with contextlib.suppress(SystemExit):
            main(line.split())
        return text.getvalue()


def flags():
    for command in ("", "demo", "init", "inspect", "app", *LINES):
        plain = re.sub(r"\x1b\[[\d;]*m", "", printed(f"{command} --help"))
        for spellings in re.findall(r"^  (-\S.*?)(?:  |$)", plain, re.MULTILINE):
            value = " VALUE" if re.search(r" [^-]", spellings) else ""
            for spelling in re.findall(r"(?:^|, )(--?[\w-]+)", spellings):
                yield f"flag {command or 'cartonx'} {spelling}{value}"


def outputs():
    for command, line in LINES.items():
        yield from keys(f"json {command}", json.loads(printed(f"{command} {line} --json")))
        for path in Path().glob(f"{command}/*"):
            yield f"file {path.as_posix()}"
            if path.suffix == ".csv":
                for place, column in enumerate(pl.read_csv(path).columns):
                    yield f"file {path.as_posix()} {place} {column}"
    shop = f"optimize {SEARCH} -k 2 {EXTRAS} --json"
    yield from keys("json optimize with extras", json.loads(printed(shop)))
    yield from keys("json result.json", json.loads(Path("optimize/result.json").read_text(encoding="utf-8")))


def keys(name, value):
    if isinstance(value, list):
        for entry in value:
            yield from keys(f"{name}[]", entry)
    elif isinstance(value, dict):
        for key, entry in value.items():
            yield f"{name} {key}"
            yield from keys(f"{name} {key}", entry)


if __name__ == "__main__":
    print("\n".join(surface()))
