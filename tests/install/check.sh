#!/bin/sh
# Builds the source archive with clang, installs it and packages it, removes the source, and runs
# both copies from another directory as an ordinary user.
set -eu

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
chmod 755 "$scratch"
version=$(sed -n 's/.*ISILAB_VERSION "\(.*\)"/\1/p' src/version.h)

make dist
tar -xzf "build/isilab-$version.tar.gz" -C "$scratch"
cd "$scratch/isilab-$version"
build() {
    make CC=clang CFLAGS=-O2 "$@"
}
build install prefix="$scratch/prefix"
build install prefix=/opt/lab DESTDIR="$scratch/staged area"
build uninstall prefix=/opt/lab DESTDIR="$scratch/staged area"
test -z "$(find "$scratch/staged area" -type f)"
build deb
lintian --allow-root --fail-on error,warning build/isilab_*.deb
dpkg-deb --field build/isilab_*.deb Depends | grep -q 'libfftw3.*libgsl.*libncursesw.*libreadline'
dpkg-deb --extract build/isilab_*.deb "$scratch/package"
cd /
rm -rf "$scratch/isilab-$version"

as_user() {
    if [ "$(id -u)" -eq 0 ]; then
        setpriv --reuid=65534 --regid=65534 --clear-groups env HOME=/nonexistent "$@"
    else
        env HOME=/nonexistent "$@"
    fi
}

for root in "$scratch/prefix" "$scratch/package/usr"; do
    as_user "$root/bin/isilab" paper-h2 | grep -q 'capacity  1.386'
    as_user "$root/bin/isilab" run paper-h1 --format json | grep -q '"capacity": 1.48093'
    ls "$root"/share/man/man1/isilab.1* "$root"/share/man/man5/isilab-preset.5* \
        "$root"/share/man/man5/isilab-formats.5* "$root"/share/man/man7/isilab-development.7* \
        "$root"/share/man/man7/isilab-theory.7* "$root/share/isilab/presets/paper-h2.preset" \
        "$root/share/bash-completion/completions/isilab" >/dev/null
done
echo 'The installed and the packaged program both run.'
