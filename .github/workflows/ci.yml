# The public test vectors are not part of this repository, so both jobs skip the tests that read them.
name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

env:
  GO_VERSION: 1.26.8

defaults:
  run:
    shell: bash

jobs:
  amd64:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # scripts/apidiff reads the released commits
          persist-credentials: false
      - uses: actions/setup-go@v6
        with:
          go-version: ${{ env.GO_VERSION }}
          cache-dependency-path: "**/go.sum"
      - run: .ci/run -no-vectors

  arm64:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04-arm, macos-15, windows-11-arm]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - name: Keep line ends as they are committed
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-go@v6
        with:
          go-version: ${{ env.GO_VERSION }}
          cache-dependency-path: "**/go.sum"
      - name: Test
        # With CI set, the tests fail if the vectors are missing.
        run: env -u CI go test ./...
      - name: Install GMP and OpenSSL, to measure beside
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update -qq
          sudo apt-get install -qq libgmp-dev libssl-dev
      - name: Benchmark
        env:
          TAGS: ${{ runner.os == 'Linux' && 'cpeers' || '' }}
        run: go run -C bench -tags="$TAGS" . -time 150ms -passes 4 exp consttime | tee -a "$GITHUB_STEP_SUMMARY"
