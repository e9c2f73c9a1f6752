#!/usr/bin/env bash
# Builds packages into dist/, with checksums. The targets are headless, linux
# and windows, which are built on Linux, and mac, which is built on a Mac.
# All work is done in a copy, because "fyne package" edits FyneApp.toml.
set -euo pipefail
umask 022

fyne=fyne.io/tools/cmd/fyne@v1.7.4
nfpm=github.com/goreleaser/nfpm/v2/cmd/nfpm@v2.48.0
app_id=org.gridwright.Gridwright

checkout=$(cd "$(dirname "$0")/.." && pwd)
dist=$checkout/dist
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$dist" "$work/source"
tar -C "$checkout" --exclude ./.git --exclude ./dist --exclude ./out --exclude ./gridwright -cf - . | tar -C "$work/source" -xf -
cd "$work/source"
version=$(sed -n 's/^ *Version = "\(.*\)"/\1/p' FyneApp.toml)

# build FILE LINKER_FLAGS [TAGS]
build() {
	echo "Building $(basename "$1") for $(go env GOOS)/$(go env GOARCH)"
	go build -trimpath -buildvcs=false -tags "${3:-}" -ldflags "-s -w $2" -o "$1" .
}

# add_licences FOLDER [TAGS]
add_licences() {
	mkdir -p "$1"
	cp LICENSE "$1/LICENSE.txt"
	bash packaging/licences.sh -tags "${2:-}" . >"$1/THIRD-PARTY-LICENSES.txt"
}

# archive FOLDER ENDING
archive() {
	local name
	name=$(basename "$1")
	rm -f "$dist/$name.$2"
	case $2 in
	zip) (cd "$1/.." && zip -qr "$dist/$name.zip" "$name") ;;
	*) tar -C "$1/.." --owner 0 --group 0 -caf "$dist/$name.$2" "$name" ;;
	esac
}

headless() {
	sh packaging/system-packages.sh archive
	for platform in {linux,darwin,windows}/{amd64,arm64}; do
		(
			export CGO_ENABLED=0 GOOS=${platform%/*} GOARCH=${platform#*/}
			folder=$work/gridwright-headless-$version-${GOOS/darwin/macos}-$GOARCH
			build "$folder/gridwright$(go env GOEXE)" "" headless
			add_licences "$folder" headless
			if [ "$GOOS" = windows ]; then archive "$folder" zip; else archive "$folder" tar.gz; fi
		)
	done
}

# shared_files FOLDER writes everything for /usr/share.
shared_files() {
	mkdir -p "$1"/{man/man1,bash-completion/completions,zsh/site-functions,fish/vendor_completions.d}
	install -Dm644 -t "$1/applications" "packaging/linux/$app_id.desktop"
	install -Dm644 -t "$1/mime/packages" "packaging/linux/$app_id.xml"
	install -Dm644 icon.png "$1/icons/hicolor/512x512/apps/$app_id.png"
	install -Dm644 packaging/icon.svg "$1/icons/hicolor/scalable/apps/$app_id.svg"
	CGO_ENABLED=0 go run -trimpath ./packaging/manpage "$version" "$1/man/man1"
	gzip -9n "$1"/man/man1/*.1
	"$work/gridwright" completion bash >"$1/bash-completion/completions/gridwright"
	"$work/gridwright" completion zsh >"$1/zsh/site-functions/_gridwright"
	"$work/gridwright" completion fish >"$1/fish/vendor_completions.d/gridwright.fish"
	add_licences "$1/doc/gridwright"
}

linux() {
	sh packaging/system-packages.sh build archive
	build "$work/gridwright" ""
	shared_files "$work/share"
	ARCH=$(go env GOARCH)
	GLIBC=$(objdump -T "$work/gridwright" | grep -o 'GLIBC_[0-9.]*' | cut -d_ -f2 | sort -V | tail -n 1)
	export VERSION=$version ARCH GLIBC
	for packager in deb rpm; do
		(cd "$work" && CGO_ENABLED=0 go run "$nfpm" package --config source/packaging/linux/nfpm.yaml --packager $packager --target "$dist")
	done

	# Fyne's archive holds the program, a menu entry and an icon; the rest is added.
	# Our menu entry replaces its own, as giving Fyne a file type breaks its Makefile.
	XZ_OPT=-0 CGO_ENABLED=0 go run "$fyne" package --os linux --executable "$work/gridwright"
	local folder=$work/gridwright-$version-linux-$ARCH
	mkdir "$folder"
	tar -C "$folder" --strip-components 1 -xf Gridwright.tar.xz
	mv "$work/share/applications/$app_id.desktop" "$(find "$folder" -name "$app_id.desktop")"
	cp -r "$work/share" "$folder/extra"
	cat packaging/linux/extra.mk >>"$folder/Makefile"
	archive "$folder" tar.xz
}

windows() (
	sh packaging/system-packages.sh windows archive
	export GOOS=windows GOARCH=amd64
	folder=$work/gridwright-$version-windows-amd64
	sed "s/@VERSION@/$version/; s/@NUMBERS@/${version//./,},0/" packaging/windows/resources.rc >resources.rc
	x86_64-w64-mingw32-windres resources.rc -O coff -o resources_windows_amd64.syso
	CGO_ENABLED=0 build "$folder/gridwright.exe" "" headless
	export CGO_ENABLED=1 CC=x86_64-w64-mingw32-gcc
	build "$folder/gridwright-studio.exe" -H=windowsgui
	add_licences "$folder"
	archive "$folder" zip
	makensis -V2 -DVERSION="$version" -DFILES="$folder" -DOUTPUT="$dist/gridwright-$version-windows-amd64-setup.exe" packaging/windows/installer.nsi
)

mac() {
	[ "$(uname)" = Darwin ] || { echo "The macOS app can only be built on a Mac." >&2 && exit 1; }
	build "$work/gridwright" ""
	go run "$fyne" package --os darwin --executable "$work/gridwright"
	add_licences Gridwright.app/Contents/Resources
	codesign --force --deep --sign - Gridwright.app
	ditto -c -k --keepParent Gridwright.app "$dist/gridwright-$version-macos-$(go env GOARCH).zip"
}

for target in "$@"; do
	case $target in
	headless | linux | windows | mac) "$target" ;;
	*) echo "There is no target named $target." >&2 && exit 2 ;;
	esac
done

cd "$dist"
checksum=(sha256sum)
command -v sha256sum >/dev/null || checksum=(shasum -a 256)
"${checksum[@]}" gridwright*"$version"* >SHA256SUMS
cat SHA256SUMS
