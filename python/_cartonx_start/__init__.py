"""Starts the `cartonx` command. It stands outside the package, so that it hears a Ctrl-C during the import."""


def main() -> int:
    try:
        from cartonx import _cli

        return _cli.main()
    except KeyboardInterrupt:
        return 130
