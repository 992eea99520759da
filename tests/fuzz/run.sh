#!/bin/sh
# Usage: run.sh BUILD_DIRECTORY SECONDS SEED TARGET...
#
# Runs each fuzzer in a scratch home. Its corpus, and any input that breaks it, stay in the build
# directory.
set -eu

build=$(cd "$1" && pwd)
seconds=$2
seed=$3
shift 3
root=$(pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

for target in "$@"; do
    mkdir -p "$build/corpus/$target"
    if ! env -u XDG_CONFIG_HOME -u XDG_STATE_HOME HOME="$scratch" "$build/fuzz-$target" \
        -seed="$seed" -max_total_time="$seconds" -max_len=900 -timeout=20 -dict="$root/tests/fuzz/words.dict" \
        -artifact_prefix="$build/$target-" "$build/corpus/$target" "$root/presets" "$root/tests/data" \
        >"$build/$target.log" 2>&1; then
        tail -n 40 "$build/$target.log"
        exit 1
    fi
    echo "$target: $(tail -n 1 "$build/$target.log")"
done
