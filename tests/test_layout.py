"""What import-linter cannot see: cycles through a folder's `__init__.py` or the compiled core's stub."""

import ast
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import cartonx
import pytest

PACKAGE = Path(cartonx.__file__).parent


def import_graph(package):
    """The modules that each one imports, inside functions and under `TYPE_CHECKING` too."""
    paths = {
        ".".join(path.relative_to(package.parent).with_suffix("").parts).removesuffix(".__init__"): path
        for pattern in ("*.py", "*.pyi")
        for path in package.rglob(pattern)
    }

    def imported(path):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{path} has a relative import"
                names = (f"{node.module}.{alias.name}" for alias in node.names)
                yield from (name if name in paths else node.module for name in names)

    return {module: set(imported(path)) & paths.keys() for module, path in paths.items()}


def test_no_modules_import_each_other():
    graph = import_graph(PACKAGE)
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph)


def test_a_deferred_cycle_would_be_seen(tmp_path):
    (tmp_path / "p").mkdir()
    (tmp_path / "p" / "__init__.py").write_text("from p import a")
    (tmp_path / "p" / "a.py").write_text("def f():\n    from p import name")
    with pytest.raises(CycleError):
        TopologicalSorter(import_graph(tmp_path / "p")).prepare()


def test_one_folder_talks_to_the_core():
    importers = [module for module, imported in import_graph(PACKAGE).items() if "cartonx._core" in imported]
    assert {module.rpartition(".")[0] for module in importers} == {"cartonx._engine"}
