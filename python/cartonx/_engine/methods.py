"""The search methods, and what the published ones cannot do."""

from collections.abc import Mapping, Sequence

from cartonx import _core
from cartonx._base.errors import InputError
from cartonx._model.settings import Model

ANNEAL = "anneal"
METHODS = (ANNEAL, *_core.published_methods())


def refuse_unpublished(method: str, model: Model, *, keep: bool, catalog: bool) -> None:
    """The published methods draw any whole millimetres, and need every order to fit."""
    rules = model.rules
    options = {
        "keep": keep,
        "catalog": catalog,
        "step_mm": rules.step_mm != 1,
        "max_height_to_width": rules.max_height_to_width is not None,
        "custom_carton": model.costs.custom_carton is not None,
        "depths": rules.depths > 1,
        "mailers": bool(model.mailers),
    }
    if method != ANNEAL and (given := [name for name, is_given in options.items() if is_given]):
        raise InputError(f"the method {method!r} cannot work with {', '.join(given)}; only {ANNEAL!r} can")


def refuse_idle_options(methods: Sequence[str], options: Mapping[str, float] | None) -> None:
    if options and all(method == ANNEAL for method in methods):
        raise InputError(f"method_options {dict(options)} are for the published methods, not for {ANNEAL!r}")
