name: Proofs

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  verify:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci
      # Verdicts are cached on the default branch only: a cache written by an untrusted branch must not be used for a
      # required check.
      - id: quorate
        uses: ./node_modules/quorate
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: quorate
          path: ${{ runner.temp }}/quorate
