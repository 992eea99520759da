#!/bin/sh
# Writes the named files as C, for src/settings/preset.h, so that the binary carries them.
set -eu

echo '#include "src/settings/preset.h"'
index=0
for file in "$@"; do
    echo "static const unsigned char FILE_${index}[] = {"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo '0};'
    index=$((index + 1))
done

echo 'const ShippedFile SHIPPED_FILES[] = {'
index=0
for file in "$@"; do
    echo "{\"${file##*/}\", FILE_${index}},"
    index=$((index + 1))
done
echo '{0, 0}};'
