"""What a result, a sweep and a comparison share. The page and workbook code is loaded only when needed."""

import os

from cartonx._base.files import user_path
from cartonx._report.summary import printed
from cartonx._results.studies import Answer


class Reportable:
    _data: Answer

    @property
    def interrupted(self) -> bool:
        """Whether Ctrl-C cut the search short, so that this is only the best found so far."""
        return self._data.interrupted

    def report(self, path: str | os.PathLike[str]) -> None:
        """Writes a report.

        Args:
            path: Its ending chooses the kind: `.html` for a page that opens offline, or `.xlsx` for a workbook.
        """
        from cartonx._report.writing import write_report

        write_report(self._data, user_path(path))

    def __repr__(self) -> str:
        return printed(self._data)

    def _repr_html_(self) -> str:
        from cartonx._report.pages import notebook_html

        return notebook_html(self._data)
