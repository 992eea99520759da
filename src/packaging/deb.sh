#!/bin/sh
# Usage: deb.sh STAGE VERSION OUTPUT_DIRECTORY
#
# Makes a Debian package from a tree that "make install prefix=/usr" has filled.
set -eu

stage=$(cd "$1" && pwd)
version=$2
output=$3
architecture=$(dpkg --print-architecture)

maintainer="${DEBFULLNAME:-isilab maintainers} <${DEBEMAIL:-maintainers@isilab.example.org}>"

strip --remove-section=.comment --remove-section=.note "$stage/usr/bin/isilab"
gzip -9n >"$stage/usr/share/doc/isilab/changelog.gz" <<END
isilab ($version) unstable; urgency=medium

  * Package version $version. Its changes are in the source's version history.

 -- $maintainer  $(date -R -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")
END
find "$stage/usr/share/man" -type f -exec gzip -9n {} +
cat >"$stage/usr/share/doc/isilab/copyright" <<'END'
Copyright 2026 the isilab maintainers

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
Maintainer: $maintainer
Installed-Size: $(du -sk "$stage/usr" | cut -f1)
Depends: ${depends#shlibs:Depends=}
Recommends: zlib1g, libmatio11 | libmatio13, libsndfile1
Section: science
Priority: optional
Description: terminal lab for channels with intersymbol interference
 Edit a channel, a number of layers and a power allocation, and watch the rates
 of a multistage LMMSE receiver against the channel's capacity.
END
(cd "$stage" && find usr -type f -exec md5sum {} + >DEBIAN/md5sums)
chmod -R u=rwX,go=rX "$stage"
dpkg-deb --root-owner-group --build "$stage" "$output/isilab_${version}_$architecture.deb"
