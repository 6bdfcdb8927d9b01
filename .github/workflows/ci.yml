name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    # Debian, because Ubuntu's chromium is a snap.
    container: python:3.11-bookworm
    timeout-minutes: 30
    env:
      FRACDENGUE_DATA: /tmp/fracdengue/data
    steps:
      - uses: actions/checkout@v4
      - uses: actions/cache@v4
        with:
          path: /tmp/fracdengue/data
          key: san-juan-${{ hashFiles('src/fracdengue/pipeline/san_juan_file.py') }}
      # The tests are offline. Without this file, their regression would skip the calibration.
      - name: Fetch the San Juan file
        run: make san-juan FRACDENGUE_CACHE=/tmp/fracdengue
      - run: .ci/run
