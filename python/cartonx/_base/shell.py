"""Commands for the user to copy, in which no name can act as anything but a name."""

import os
import re
import shlex


def shell_word(text: str) -> str:
    if os.name != "nt":
        return shlex.quote(text)
    return text if re.fullmatch(r"[\w.:/\\=-]+", text) else '"' + text.replace('"', '""') + '"'


def shell_path(path: str) -> str:
    """A name that starts with a hyphen would be taken for a flag."""
    return shell_word(os.path.join(os.curdir, path) if path.startswith("-") else path)


def shell_flag(flag: str, value: str) -> str:
    return f"{flag}{'=' if value.startswith('-') else ' '}{shell_word(value)}"
