# Builds and tests the wheels and the source package, and keeps them as artifacts. It publishes nothing.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  wheel:
    name: Wheel on ${{ matrix.runner }}
    runs-on: ${{ matrix.runner }}
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm, macos-15-intel, macos-15, windows-2025, windows-11-arm]
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - uses: dtolnay/rust-toolchain@stable
      # In a folder of their own, since the Linux wheel is built in a container with an older C library.
      - name: Test the core
        run: cargo test --locked -p cartonx-core --lib --target-dir target/host
      - name: Record what a search finds here
        run: |
          cargo run --quiet --locked --release -p cartonx-core --target-dir target/host \
            --example fingerprint > "${{ matrix.runner }}.txt"
      - name: Build
        uses: PyO3/maturin-action@v1
        with:
          args: --release --locked --out dist
          manylinux: "2014"
      # One abi3 wheel serves every later Python, so it is tried on the oldest and on the newest.
      - name: Test on the oldest Python
        run: python tools/try_package.py dist/*.whl
      - uses: actions/setup-python@v6
        with:
          python-version: "3.x"
      - name: Test on the newest Python
        run: python tools/try_package.py dist/*.whl
      - uses: actions/upload-artifact@v4
        with:
          name: package-${{ matrix.runner }}
          path: dist
      - uses: actions/upload-artifact@v4
        with:
          name: fingerprint-${{ matrix.runner }}
          path: ${{ matrix.runner }}.txt

  source:
    name: Source package
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - uses: dtolnay/rust-toolchain@stable
        with:
          components: clippy, rustfmt
      - name: Run every check
        run: .ci/run
      - name: Build
        run: make sdist
      - name: Test
        run: python tools/try_package.py dist/*.tar.gz
      - uses: actions/upload-artifact@v4
        with:
          name: package-source
          path: dist

  same-answer:
    name: The same answer everywhere
    needs: wheel
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/download-artifact@v5
        with:
          pattern: fingerprint-*
          merge-multiple: true
      - run: diff --strip-trailing-cr --from-file ubuntu-24.04.txt ./*.txt
