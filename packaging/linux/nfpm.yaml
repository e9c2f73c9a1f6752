name: gridwright
version: ${VERSION}
arch: ${ARCH}
section: science
maintainer: The Gridwright authors
license: MIT
description: |
  Design studio for wind farms and power systems
  Wind-farm layout with cabling, economic dispatch, power flow, reactive power
  dispatch, DSTATCOM placement and generation expansion, with Excel reports.
contents:
  - src: gridwright
    dst: /usr/bin/gridwright
  - src: share
    dst: /usr/share
    type: tree
# The window loads most of these at run time, so no tool can list them.
overrides:
  deb:
    depends:
      - libc6 (>= ${GLIBC})
      - libgl1
      - libegl1
      - libgl1-mesa-dri
      - libx11-6
      - libxcursor1
      - libxext6
      - libxi6
      - libxinerama1
      - libxrandr2
      - libxrender1
      - libxxf86vm1
      - libwayland-client0
      - libwayland-cursor0
      - libwayland-egl1
      - libxkbcommon0
    recommends:
      - shared-mime-info
      - xdg-utils
  rpm:
    depends:
      - glibc >= ${GLIBC}
      - libGL.so.1()(64bit)
      - libEGL.so.1()(64bit)
      - libX11.so.6()(64bit)
      - libXcursor.so.1()(64bit)
      - libXext.so.6()(64bit)
      - libXi.so.6()(64bit)
      - libXinerama.so.1()(64bit)
      - libXrandr.so.2()(64bit)
      - libXrender.so.1()(64bit)
      - libXxf86vm.so.1()(64bit)
      - libwayland-client.so.0()(64bit)
      - libwayland-cursor.so.0()(64bit)
      - libwayland-egl.so.1()(64bit)
      - libxkbcommon.so.0()(64bit)
    recommends:
      - shared-mime-info
      - xdg-utils
