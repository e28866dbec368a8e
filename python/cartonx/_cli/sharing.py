"""The flags for what may share a parcel."""

from cartonx._base.errors import InputError
from cartonx._model.config import Settings
from cartonx._model.typed import pairs

KEEP_APART, MAX_PER_PARCEL = "GROUP=GROUP,...", "GROUP=UNITS,..."
REPEATABLE = (KEEP_APART, MAX_PER_PARCEL)
"""Kinds of value whose flag may be given several times."""


def sharing_flags(flags: Settings) -> Settings:
    """The flags of the rules, with those on groups as a settings file has them."""

    def entries(name: str) -> list[tuple[str, str]]:
        return pairs(f"--{name.replace('_', '-')}", ",".join(flags[name]).split(","))

    parsed: Settings = {}
    if "keep_apart" in flags:
        parsed["keep_apart"] = entries("keep_apart")
    if "max_per_parcel" in flags:
        caps: dict[str, str] = {}
        parsed["max_per_parcel"] = caps
        for group, units in entries("max_per_parcel"):
            if caps.setdefault(group, units) != units:
                raise InputError(f"--max-per-parcel gives {group!r} twice; keep one of the two")
    return flags | parsed
