"""The options of a reading as TOML, ready to paste into a settings file."""

import json
from collections.abc import Mapping

from cartonx._tables import Findings


def kept_options(found: Findings) -> list[str]:
    """Empty where there is nothing to keep. Files of one table that were read differently get no columns."""
    lines = []
    for table, (first, *others) in found.readings.items():
        options = {
            name: value
            for name, value in first.options.items()
            if all(other.options.get(name) == value for other in others)
        }
        entries = [f"{name} = {_toml(value)}" for name, value in options.items()]
        if table == "orders" and found.unsettled:
            given = options.get("leave_out")
            # One value each, since all of them might be every line.
            likeliest = {header: values[:1] for header, values in found.unsettled.items()}
            unsettled = {**(given if isinstance(given, Mapping) else {}), **likeliest}
            entries.append(f"# List just the values that never shipped: leave_out = {_toml(unsettled)}")
        lines += [f"[{table}]", *entries] if entries else []
    return (
        [
            "To keep this reading, put these lines into the settings file of --config:",
            *(f"  {line}" for line in lines),
        ]
        if lines
        else []
    )


def _toml(value: object) -> str:
    if isinstance(value, Mapping):
        return f"{{ {', '.join(f'{_toml(key)} = {_toml(each)}' for key, each in value.items())} }}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_toml, value))}]"
    text = json.dumps(value, ensure_ascii=False)
    return "".join(letter if letter.isprintable() else f"\\U{ord(letter):08x}" for letter in text)
