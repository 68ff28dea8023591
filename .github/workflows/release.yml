# Builds an archive, a .vsix and a wheel for each system, and tries them there. A tag such as v1.2.3 also drafts a release.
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

env:
  RUSTUP_TOOLCHAIN: "1.95"
  LANG: C.UTF-8

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # Debian 12 decides which C library the program asks for, whatever the runner has.
          - { platform: linux-x64, runner: ubuntu-24.04, image: "rust:1.95-bookworm" }
          - { platform: linux-arm64, runner: ubuntu-24.04-arm, image: "rust:1.95-bookworm" }
          - { platform: win32-x64, runner: ubuntu-24.04, image: "rust:1.95-bookworm" }
          - { platform: darwin-x64, runner: macos-26-intel, image: "" }
          - { platform: darwin-arm64, runner: macos-26, image: "" }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 90
    container:
      image: ${{ matrix.image }}
      # The right to make a network namespace, which cuts Wine and VS Code off from the network.
      options: --init --shm-size 1g --cap-add SYS_ADMIN --cap-add NET_ADMIN
    env:
      PLATFORM: ${{ matrix.platform }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - name: Prepare the container
        if: matrix.image != ''
        run: |
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
          apt-get update -qq
          apt-get install -y -qq --no-install-recommends python3-venv
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update

      - name: Compare the tag with the versions
        if: github.ref_type == 'tag'
        run: |
          grep -Fx "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
          grep -Fx "  \"version\": \"${GITHUB_REF_NAME#v}\"," editors/vscode/package.json

      - run: scripts/package "$PLATFORM"
      - name: Install the packages, and run the program and its server (for Windows, under Wine)
        run: scripts/try-packages "$PLATFORM"

      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.platform }}
          path: dist/${{ matrix.platform }}
          if-no-files-found: error

  on-windows:
    needs: build
    runs-on: windows-2025
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/download-artifact@v7
        with:
          name: win32-x64
          path: dist/win32-x64
      - run: scripts/try-packages win32-x64

  from-source:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          # Cargo cannot fetch from a shallow clone.
          fetch-depth: 0
          persist-credentials: false
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
      - run: .ci/install-check --cold

  draft:
    if: github.ref_type == 'tag'
    needs: [build, on-windows, from-source]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          merge-multiple: true
      - name: Draft the release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum ids[-_]lsp-* >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes ids[-_]lsp-* SHA256SUMS
