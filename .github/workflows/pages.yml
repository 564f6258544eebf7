name: pages

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency: pages

jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with:
          go-version-file: go.mod
      - run: GOOS=wasip1 GOARCH=wasm go build -ldflags=-s -o xa.wasm ./cmd/xa
      - run: go run ./cmd/xa-conform site --wasm xa.wasm --out site
      - uses: actions/upload-pages-artifact@v3
        with:
          path: site

  # Needs Settings > Pages > Source set to "GitHub Actions".
  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
