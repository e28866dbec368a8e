"""Changes to the text of a settings file, which keep its remarks."""

import contextlib
import copy
import tomllib
from collections.abc import Mapping, Sequence
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError

from cartonx._app.fields import MARKS, Key
from cartonx._base.errors import InputError

Change = tuple[Key, object]
"""None takes the entry out, and with it a table that it leaves empty."""


def parsed(text: str) -> tomlkit.TOMLDocument:
    try:
        return tomlkit.parse(text)
    except TOMLKitError as error:
        raise InputError(f"the page cannot edit these settings: {error}") from None


def changed(text: str, changes: Sequence[Change]) -> str:
    """Tomlkit can misplace an entry among dotted keys or scattered tables. The text is then written afresh."""
    wanted = tomllib.loads(text)
    for key, value in copy.deepcopy(changes):
        _put(wanted, key, value)
    with contextlib.suppress(TOMLKitError, ValueError, LookupError):
        document = tomlkit.parse(text)
        for key, value in changes:
            _put(document, key, value)
        if tomllib.loads(new := tomlkit.dumps(document)) == wanted:
            return new
    return tomlkit.dumps(wanted)


def _put(document: Any, key: Key, value: object) -> None:
    first, *rest = key
    is_there = isinstance(first, int) or first in document
    if value is None and not is_there:
        return
    if rest:
        if not (is_there and isinstance(document[first], list if isinstance(rest[0], int) else Mapping)):
            document[first] = {}
        _put(document[first], tuple(rest), value)
        if not document[first] and isinstance(first, str):
            del document[first]
    elif value is None:
        del document[first]
    else:
        document[first] = value
        # Its remark called the old value an assumption.
        for item in (document[first], document):
            trivia = getattr(item, "trivia", None)
            if trivia and trivia.comment.lstrip("# ").startswith((*MARKS,)):
                trivia.comment = trivia.comment_ws = ""
