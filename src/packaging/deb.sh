#!/bin/sh
# Usage: deb.sh STAGE VERSION OUTPUT_DIRECTORY
#
# Makes a Debian package from a tree that "make install prefix=/usr" has filled.
set -eu

stage=$(cd "$1" && pwd)
version=$2
output=$3
architecture=$(dpkg --print-architecture)

strip "$stage/usr/bin/isilab"
find "$stage/usr/share/man" -type f -exec gzip -9n {} +
cat >"$stage/usr/share/doc/isilab/copyright" <<'END'
isilab is free software under the GNU General Public License, version 3 or (at your option) any
later version. The text is in /usr/share/common-licenses/GPL-3.
END

# dpkg-shlibdeps works out the libraries' packages, but wants to stand in a source package.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/debian"
printf 'Source: isilab\n\nPackage: isilab\nArchitecture: any\n' >"$scratch/debian/control"
depends=$(cd "$scratch" && dpkg-shlibdeps -O "$stage/usr/bin/isilab")

mkdir -p "$stage/DEBIAN"
cat >"$stage/DEBIAN/control" <<END
Package: isilab
Version: $version
Architecture: $architecture
Maintainer: ${DEBFULLNAME:-isilab maintainers} <${DEBEMAIL:-root@localhost}>
Installed-Size: $(du -sk "$stage/usr" | cut -f1)
Depends: ${depends#shlibs:Depends=}
Section: science
Priority: optional
Description: terminal lab for channels with intersymbol interference
 Edit a channel, a number of layers and a power allocation, and watch the rates
 of a multistage LMMSE receiver against the channel's capacity.
END
chmod -R u=rwX,go=rX "$stage"
dpkg-deb --root-owner-group --build "$stage" "$output/isilab_${version}_$architecture.deb"
