"""What a result, a sweep and a comparison share. The report code is loaded only when it is needed."""

import os
from pathlib import Path
from typing import Any


class Reportable:
    def report(self: Any, path: str | os.PathLike[str]) -> None:
        """Writes an `.html` or `.xlsx` report."""
        from cartonx._report import write_report

        write_report(self, Path(path))

    def _repr_html_(self: Any) -> str:
        from cartonx._report import notebook_html

        return notebook_html(self)
