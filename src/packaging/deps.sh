#!/bin/sh
# Usage: deps.sh check|install GROUP...
#
# Looks for what each group needs: build, extras, test, bench, fuzz, lint, arm or deb. "check" names the Debian
# packages that are missing; "install" installs them, and does nothing if there are none.
set -eu

action=$1
shift
CC=${CC:-cc}
missing=
includes=$(sh "$(dirname "$0")/flags.sh" includes)

command_from() {
    command -v "$1" >/dev/null 2>&1 || missing="$missing $2"
}

header_from() {
    # shellcheck disable=SC2086 # the compiler and its flags may be several words
    printf '#include <%s>\n' "$1" | $CC $includes ${CPPFLAGS:-} -E -x c - >/dev/null 2>&1 ||
        missing="$missing $2"
}

path_from() {
    [ -e "$1" ] || missing="$missing $2"
}

module_from() {
    "${PYTHON:-/usr/bin/python3}" -c "import $1" >/dev/null 2>&1 || missing="$missing $2"
}

for group in "$@"; do
    case $group in
    build)
        case $CC in
        *clang*) command_from "${CC%% *}" clang ;;
        *) command_from "${CC%% *}" gcc ;;
        esac
        header_from stdio.h libc6-dev
        header_from gsl/gsl_version.h libgsl-dev
        header_from fftw3.h libfftw3-dev
        header_from curses.h libncurses-dev
        header_from readline/history.h libreadline-dev
        header_from zlib.h zlib1g-dev
        ;;
    extras)
        header_from matio.h libmatio-dev
        header_from sndfile.h libsndfile1-dev
        ;;
    test)
        header_from cmocka.h libcmocka-dev
        header_from matio.h libmatio-dev
        header_from sndfile.h libsndfile1-dev
        command_from tmux tmux
        module_from unittest python3
        path_from /usr/share/i18n/locales/de_DE locales
        infocmp putty >/dev/null 2>&1 || missing="$missing ncurses-term"
        ;;
    bench)
        command_from g++ g++
        path_from /usr/include/itpp/itcomm.h libitpp-dev
        module_from numpy python3-numpy
        module_from scipy python3-scipy
        ;;
    fuzz)
        command_from clang clang
        runtime=$(clang -print-runtime-dir 2>/dev/null || echo /none)
        ls "$runtime"/libclang_rt.fuzzer* >/dev/null 2>&1 || missing="$missing libclang-rt-dev"
        ;;
    lint)
        command_from clang clang
        command_from clang-format clang-format
        command_from clang-tidy clang-tidy
        command_from shellcheck shellcheck
        command_from mandoc mandoc
        module_from mypy mypy
        ;;
    arm)
        command_from aarch64-linux-gnu-gcc gcc-aarch64-linux-gnu
        path_from /usr/aarch64-linux-gnu/include/stdio.h libc6-dev-arm64-cross
        command_from qemu-aarch64 qemu-user
        ;;
    deb)
        command_from lintian lintian
        command_from dpkg-shlibdeps dpkg-dev
        ;;
    *)
        echo "deps.sh: unknown group '$group'" >&2
        exit 2
        ;;
    esac
done

[ -n "$missing" ] || exit 0
if [ "$action" = check ] && command -v apt-get >/dev/null 2>&1; then
    echo "Missing Debian packages:$missing" >&2
    echo "Run 'make deps' with your other targets to install them." >&2
    exit 1
fi
if ! command -v apt-get >/dev/null 2>&1; then
    echo "There is no apt-get here. Install your system's equivalents of:$missing" >&2
    ! command -v brew >/dev/null 2>&1 ||
        echo "To build, that is: brew install pkg-config gsl fftw ncurses readline libmatio libsndfile" >&2
    exit 1
fi

sudo=
[ "$(id -u)" -eq 0 ] || sudo=sudo
echo "Installing:$missing"
$sudo apt-get -qq update
# shellcheck disable=SC2086 # a list of names
$sudo env DEBIAN_FRONTEND=noninteractive apt-get -qq install -y --no-install-recommends $missing
