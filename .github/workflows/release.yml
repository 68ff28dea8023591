# Builds the binary and the .vsix for each system. A tag such as v1.2.3 also drafts a release with them.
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
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The oldest Ubuntu, so that the binary asks for an old C library.
          - { platform: linux-x64, target: x86_64-unknown-linux-gnu, runner: ubuntu-22.04 }
          - { platform: linux-arm64, target: aarch64-unknown-linux-gnu, runner: ubuntu-22.04-arm }
          - { platform: darwin-x64, target: x86_64-apple-darwin, runner: macos-15-intel }
          - { platform: darwin-arm64, target: aarch64-apple-darwin, runner: macos-15 }
          - { platform: win32-x64, target: x86_64-pc-windows-msvc, runner: windows-2022, suffix: .exe }
    runs-on: ${{ matrix.runner }}
    env:
      PLATFORM: ${{ matrix.platform }}
      TARGET: ${{ matrix.target }}
      IDS_LSP: ${{ github.workspace }}/target/${{ matrix.target }}/release/ids-lsp${{ matrix.suffix }}
      # Windows users then need no Visual C++ runtime.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 24

      - name: Build the binary
        run: |
          rustup toolchain install 1.95 --profile minimal --target "$TARGET"
          cargo +1.95 build --locked --release --target "$TARGET"

      - name: Check the example, which has planted faults
        run: |
          report=$("$IDS_LSP" check examples/house.ids) || [[ $? == 1 ]]
          grep -F '4 specifications: 2 passed, 2 failed' <<<"$report"

      - name: Compare the tag with the versions
        if: github.ref_type == 'tag'
        run: |
          set -x
          [[ $("$IDS_LSP" --version) == "ids-lsp ${GITHUB_REF_NAME#v}" ]] || exit 1
          [[ $(node -p 'require("./editors/vscode/package.json").version') == "${GITHUB_REF_NAME#v}" ]] || exit 1

      - name: Build the .vsix
        working-directory: editors/vscode
        run: |
          npm ci
          npm run package -- "$PLATFORM"

      - name: Pack
        run: |
          name=ids-lsp-$TARGET
          mkdir dist "$name"
          cp "$IDS_LSP" README.md LICENSE-APACHE LICENSE-MIT "$name"
          if [[ $RUNNER_OS == Windows ]]; then 7z a "dist/$name.zip" "$name"; else tar -czf "dist/$name.tar.gz" "$name"; fi
          cp "editors/vscode/ids-lsp-$PLATFORM.vsix" dist

      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.platform }}
          path: dist
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: build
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
          sha256sum ids-lsp-* >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes ids-lsp-* SHA256SUMS
