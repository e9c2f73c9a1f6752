#!/bin/sh
# Installs the system packages that are missing for some jobs, and says which.
#   build    compile and open the window
#   drive    open it under Xvfb and work it with xdotool
#   archive  pack zip and xz files
#   windows  cross-build the Windows installer
set -eu

packages_for() {
	case $1/$2 in
	apt-get/build) echo gcc libc6-dev pkg-config libgl-dev libegl-dev libgl1-mesa-dri libx11-dev libxcursor-dev libxi-dev libxinerama-dev \
		libxrandr-dev libxxf86vm-dev libxext-dev libwayland-dev libxkbcommon-dev ;;
	apt-get/drive) echo xvfb xauth xdotool openbox imagemagick ;;
	apt-get/archive) echo zip xz-utils ;;
	apt-get/windows) echo gcc-mingw-w64-x86-64-win32 nsis ;;
	dnf/build) echo gcc pkgconf-pkg-config mesa-libGL-devel mesa-libEGL-devel mesa-dri-drivers libX11-devel libXcursor-devel libXi-devel \
		libXinerama-devel libXrandr-devel libXxf86vm-devel libXext-devel wayland-devel libxkbcommon-devel ;;
	dnf/drive) echo xorg-x11-server-Xvfb xorg-x11-xauth xdotool openbox ImageMagick ;;
	dnf/archive | pacman/archive) echo zip xz ;;
	dnf/windows) echo mingw64-gcc mingw32-nsis ;;
	pacman/build) echo gcc pkgconf libglvnd mesa libx11 libxcursor libxi libxinerama libxrandr libxxf86vm libxext wayland libxkbcommon ;;
	pacman/drive) echo xorg-server-xvfb xorg-xauth xdotool openbox imagemagick ;;
	pacman/windows) echo mingw-w64-gcc ;; # NSIS is in the AUR.
	*) echo "There is no job named $2." >&2 && exit 2 ;;
	esac
}

installed() {
	case $1 in
	apt-get) dpkg-query -W -f '${Status}' "$2" 2>/dev/null | grep -q 'ok installed' ;;
	dnf) rpm -q --whatprovides "$2" >/dev/null 2>&1 ;;
	pacman) pacman -T "$2" >/dev/null 2>&1 ;;
	esac
}

as_root() {
	if [ "$(id -u)" -ne 0 ]; then
		command -v sudo >/dev/null || { echo "There is no sudo. As root, run: $*" >&2 && exit 1; }
		set -- sudo "$@"
	fi
	echo "+ $*"
	"$@"
}

if [ "$(uname)" = Darwin ]; then
	xcode-select -p >/dev/null 2>&1 || { echo "Install Apple's compiler first: xcode-select --install" >&2 && exit 1; }
	exit 0
fi

for manager in apt-get dnf pacman ''; do
	command -v "$manager" >/dev/null && break
done
if [ -z "$manager" ]; then
	echo "Neither apt, dnf nor pacman is here. The window needs a C compiler and the OpenGL, X11 and Wayland headers."
	exit 0
fi

missing=
for job in "$@"; do
	wanted=$(packages_for "$manager" "$job")
	for package in $wanted; do
		installed "$manager" "$package" || missing="$missing $package"
	done
done
[ -n "$missing" ] || exit 0

echo "Installing the system packages that are missing:$missing"
# shellcheck disable=SC2086 # The list is meant to be split.
case $manager in
apt-get)
	as_root apt-get update
	as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends $missing
	;;
dnf) as_root dnf install -y $missing ;;
pacman) as_root pacman -S --needed --noconfirm $missing ;;
esac
