PYTHON ?= python3
BIN := .venv/bin
RUST_SOURCES := Cargo.toml Cargo.lock $(shell find rust -name '*.rs' -o -name Cargo.toml)
export VIRTUAL_ENV := $(CURDIR)/.venv
export PYO3_PYTHON := $(VIRTUAL_ENV)/bin/python
export PATH := $(VIRTUAL_ENV)/bin:$(PATH)
# The tests start many processes, and each would compile every library anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test test-rust test-python lint docs reference wheel sdist bench install browser

demo: install
	$(BIN)/cartonx demo

# Side by side, since installing and linking each leave a core idle.
test:
	$(MAKE) --no-print-directory --jobs=2 test-rust test-python

# These end long before the Python tests, so they give way to them.
test-rust:
	MAKEFLAGS= nice cargo test --quiet --locked -p cartonx-core --lib

# One after the other, since two pips must not share an environment.
test-python: .venv/tools
	MAKEFLAGS= $(MAKE) --no-print-directory browser install
	$(BIN)/pytest --numprocesses=auto --maxprocesses=4 --dist=worksteal

lint: install .venv/tools
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	cargo fmt --check
	cargo clippy --locked --all-targets --all-features -- -D warnings

docs: install .venv/tools
	$(BIN)/python tools/reference_pages.py --check
	$(BIN)/zensical build --strict --clean

reference: install .venv/tools
	$(BIN)/python tools/reference_pages.py

sdist: .venv/builder
	$(BIN)/maturin sdist --out dist

# Zig links against an old glibc, so that the wheel runs on older Linux too.
wheel: .venv/builder
	$(BIN)/pip install --quiet --group wheel
	$(BIN)/maturin build --release --locked --out dist $(if $(filter Linux,$(shell uname)),--zig --compatibility manylinux2014)

bench: install .venv/tools
	$(BIN)/python benches/baselines.py $(DATA)

install: .venv/installed

browser:
	@command -v chromium >/dev/null || { \
		sudo=$$([ "$$(id -u)" = 0 ] || echo sudo); \
		$$sudo apt-get update && $$sudo apt-get install --yes --no-install-recommends chromium fonts-dejavu-core; }

.venv/builder: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --upgrade 'pip>=25.1'
	$(BIN)/pip install --quiet --group build
	touch $@

.venv/tools: .venv/builder
	$(BIN)/pip install --quiet --no-compile --group dev
	touch $@

.venv/installed: .venv/builder $(RUST_SOURCES)
	$(BIN)/maturin develop --release --locked --group build
	touch $@
