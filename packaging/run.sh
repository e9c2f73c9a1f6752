#!/bin/sh
# "make run": opens the studio, or shows the command line where there is no display.
set -eu
cd "$(dirname "$0")/.."

if [ "$(uname)" = Darwin ] || [ -n "${DISPLAY:-}${WAYLAND_DISPLAY:-}" ]; then
	sh packaging/system-packages.sh build
	echo "Building Gridwright. The first build takes a few minutes, later ones seconds."
	go build -o gridwright .
	exec ./gridwright
fi

echo "There is no display, so the window cannot open. Running the swamp example on the command line instead."
CGO_ENABLED=0 go build -tags headless -o gridwright .
mkdir -p out
./gridwright examples swamp-site -o out/swamp-site.gridwright
./gridwright run out/swamp-site.gridwright -o out/swamp-site.gridwright --report out/swamp-site.xlsx
./gridwright export out/swamp-site.gridwright -o out/swamp-site.png
echo "Wrote the workbook out/swamp-site.xlsx and the map out/swamp-site.png."
