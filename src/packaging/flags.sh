#!/bin/sh
# Usage: flags.sh includes|libraries|test-libraries|harden|harden-link
#
# Prints the compiler's flags for this machine. Libraries are found by pkg-config, and failing that
# under their usual names.
set -eu

CC=${CC:-cc}
PKG_CONFIG=${PKG_CONFIG:-pkg-config}

# Homebrew keeps its readline and ncurses out of the way of Apple's, which are too old.
if command -v brew >/dev/null 2>&1; then
    kegs=$(brew --prefix)/opt
    export PKG_CONFIG_PATH="${PKG_CONFIG_PATH:+$PKG_CONFIG_PATH:}$kegs/readline/lib/pkgconfig:$kegs/ncurses/lib/pkgconfig"
fi

library() {
    "$PKG_CONFIG" --libs "$1" 2>/dev/null || echo "$2"
}

# Prints those of the flags with which the compiler builds a program without complaint.
supported() {
    scratch=$(mktemp -d)
    for flag in "$@"; do
        # shellcheck disable=SC2086 # the compiler may be several words
        echo 'int main(void) { return 0; }' |
            $CC -Werror "$flag" -x c - -o "$scratch/probe" >/dev/null 2>&1 && echo "$flag"
    done
    rm -rf "$scratch"
}

case $1 in
includes)
    for name in readline ncursesw gsl fftw3f zlib matio sndfile cmocka; do
        "$PKG_CONFIG" --cflags-only-I "$name" 2>/dev/null || true
    done | sed -e 's/^-I/-isystem/' -e 's/ -I/ -isystem/g'
    ;;
libraries)
    library readline -lreadline
    library ncursesw '-lncursesw -ltinfo'
    library gsl '-lgsl -lgslcblas'
    echo -lfftw3f_threads
    library fftw3f -lfftw3f
    echo -lm
    if [ "$(uname -s)" = Darwin ]; then echo -liconv; else supported -ldl; fi
    ;;
test-libraries)
    library cmocka -lcmocka
    ;;
harden)
    supported -fPIE -fstack-protector-strong -fstack-clash-protection -fcf-protection \
        -mbranch-protection=standard
    # Fortifying needs optimisation, hides errors from the sanitizers, and may be set already.
    case "${SANITIZE:+-O0} ${CPPFLAGS:-} ${CFLAGS:-}" in
    *-O0* | *_FORTIFY_SOURCE*) ;;
    *-O*) echo -U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=2 ;;
    esac
    ;;
harden-link)
    supported -pie -Wl,-z,relro -Wl,-z,now -Wl,-z,noexecstack
    ;;
*)
    echo "flags.sh: unknown kind '$1'" >&2
    exit 2
    ;;
esac
