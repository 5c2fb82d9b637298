# Tests on each system, and attaches the three archives to the release of a tag such as v0.2.0.
# This workflow has been linted, but has never been run.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-22.04, target: x86_64-unknown-linux-gnu }
          - { runner: windows-latest, target: x86_64-pc-windows-gnu }
          - { runner: macos-latest, target: aarch64-apple-darwin }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable && rustup target add ${{ matrix.target }}
      - run: cargo xtask test --target ${{ matrix.target }} --locked --workspace

  archive:
    strategy:
      fail-fast: false
      matrix:
        include:
          # An old system, since a library runs only where glibc is as new as its builder's.
          - runner: ubuntu-22.04
            target: x86_64-unknown-linux-gnu
            rust-targets: x86_64-unknown-linux-gnu
          # Built with MinGW, like the one that is tested under Wine.
          - runner: ubuntu-22.04
            target: x86_64-pc-windows-gnu
            rust-targets: x86_64-pc-windows-gnu
            packages: gcc-mingw-w64-x86-64-win32
          - runner: macos-latest
            target: universal-apple-darwin
            rust-targets: x86_64-apple-darwin aarch64-apple-darwin
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable && rustup target add ${{ matrix.rust-targets }}
      - if: matrix.packages
        run: .ci/install ${{ matrix.packages }}
      - run: cargo xtask dist --target ${{ matrix.target }}
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: bundles/*.zip
          if-no-files-found: error

  release:
    needs: [test, archive]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
      - run: gh release upload "$GITHUB_REF_NAME" ./*.zip --clobber
