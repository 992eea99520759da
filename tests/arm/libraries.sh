#!/bin/sh
# Usage: libraries.sh FOLDER
#
# Unpacks Debian's static libraries for 64-bit ARM there. Installing them would displace this
# machine's own GSL.
set -eu

[ ! -d "$1" ] || exit 0
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
chmod 777 "$scratch"
mkdir -p "$scratch/lists/partial" "$(dirname "$1")"
: >"$scratch/status"

arm_apt() {
    apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Dir::Cache="$scratch" \
        -o Dir::State::Lists="$scratch/lists" -o Dir::State::status="$scratch/status" "$@"
}

cd "$scratch"
arm_apt update
arm_apt download libgsl-dev libfftw3-dev libncurses-dev libreadline-dev zlib1g-dev
for package in ./*.deb; do
    dpkg-deb --extract "$package" root
done
find root -name '*.so' -delete
mv root "$1"
