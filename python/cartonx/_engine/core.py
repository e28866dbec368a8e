"""Facts about the compiled core itself."""

from cartonx._core import __version__, cores

__all__ = ["__version__", "cores"]
