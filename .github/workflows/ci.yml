# Runs .ci/run, the same checks as on any Debian machine. This file has been linted, but never run on GitHub.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  checks:
    runs-on: ubuntu-latest
    # The providers and proxies that the tests start are Debian's packages.
    container:
      image: node:20-bookworm
      options: --init --shm-size 2g
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      # The fault tests start servers of their own, so the programs must be installed here and not as services.
      - name: Start MariaDB and Redis
        env:
          DEBIAN_FRONTEND: noninteractive
        run: |
          apt-get update -qq
          apt-get install -y -qq --no-install-recommends mariadb-server redis-server
          service mariadb start
          service redis-server start
          mariadb --execute "ALTER USER root@localhost IDENTIFIED BY ''"
      - name: Run every check
        run: |
          git config --global --add safe.directory '*'
          .ci/run
