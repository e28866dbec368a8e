import pytest
import xlsxwriter


@pytest.fixture
def write(tmp_path):
    """Saves text or bytes and returns the path."""

    def save(content, name="table.csv", encoding="utf-8"):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return save


@pytest.fixture
def workbook(tmp_path):
    """Saves `{title: rows}` as a workbook. A text that starts with # becomes an error cell."""

    def save(sheets, first_column=0):
        path = tmp_path / "book.xlsx"
        with xlsxwriter.Workbook(path) as book:
            for title, rows in sheets.items():
                sheet = book.add_worksheet(title)
                for row, cells in enumerate(rows):
                    for column, cell in enumerate(cells, first_column):
                        if str(cell).startswith("#"):
                            sheet.write_formula(row, column, "=1/0", None, cell)
                        else:
                            sheet.write(row, column, cell)
        return path

    return save
