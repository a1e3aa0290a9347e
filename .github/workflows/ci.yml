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
    timeout-minutes: 45

    # The tests need Debian's packages, and root for their network namespaces and small file systems.
    container:
      image: debian:12
      options: --privileged --init
    steps:
      - run: apt-get update && apt-get install --yes --no-install-recommends ca-certificates curl git libicu72
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json

      # The reference data is other people's, and is not in the repository. docs/testing.md says what the archive must hold.
      - name: Fetch the outside data
        if: vars.TEST_DATA_URL != ''
        env:
          URL: ${{ vars.TEST_DATA_URL }}
        run: |
          mkdir /test-data
          curl --fail --location "$URL" | tar -xz -C /test-data
          echo ISLANDS_TEST_DATA=/test-data >> "$GITHUB_ENV"
      - run: bash .ci/run
