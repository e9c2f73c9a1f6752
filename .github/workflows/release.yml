name: Release

on:
  push:
    tags: ["v*"]

jobs:
  build:
    strategy:
      matrix:
        include:
          # The oldest runner, since a program needs the C library that it was built with or a later one.
          - {os: ubuntu-22.04, target: package}
          - {os: macos-15, target: package-mac}
          - {os: macos-15-intel, target: package-mac}
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with: {go-version-file: go.mod}
      - name: The tag is the version in FyneApp.toml
        run: grep -qx "Version = \"${GITHUB_REF_NAME#v}\"" FyneApp.toml
      - run: make test ${{ matrix.target }}
      - uses: actions/upload-artifact@v4
        with: {name: "${{ matrix.os }}", path: dist/gridwright*}

  try-windows:
    needs: build
    runs-on: windows-latest
    steps:
      - uses: actions/download-artifact@v4
        with: {name: ubuntu-22.04}
      - name: Install, and run an example
        run: |
          $PSNativeCommandUseErrorActionPreference = $true
          Start-Process -Wait -ArgumentList /S -FilePath (Get-Item *-setup.exe)
          $gridwright = "$env:LOCALAPPDATA\Programs\Gridwright\gridwright.exe"
          & $gridwright examples swamp-site -o farm.gridwright
          & $gridwright run farm.gridwright -o farm.gridwright --report farm.xlsx

  publish:
    needs: [build, try-windows]
    runs-on: ubuntu-latest
    permissions: {contents: write}
    steps:
      - uses: actions/download-artifact@v4
        with: {merge-multiple: true}
      - run: sha256sum gridwright* > SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --generate-notes gridwright* SHA256SUMS
        env: {GH_TOKEN: "${{ github.token }}"}
