#!/bin/sh
# Prints one source that holds all the given tests, so that a linter walks GoogleTest only once.
# Their headers come first, and then each file has a namespace to itself.
set -eu
awk '/^extern "C" \{/ { in_c = 1; print } /^#include/ { print } in_c && /^\}/ { in_c = 0; print }' "$@"
for file; do
    printf 'namespace %s {\n#include "%s"\n}\n' "$(printf %s "$file" | tr -c '[:alnum:]' _)" "$file"
done
