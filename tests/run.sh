#!/bin/sh
# make test: runs both suites, and ends with their joint count.
set -u
log=$(mktemp) || exit 1
trap 'rm -f "$log"' EXIT
{
    "$BUILD/unit" || echo "FAIL the unit tests ended with status $?"
    sh tests/cli.sh || echo "FAIL the command-line tests ended with status $?"
} | tee "$log" | grep -v '^[0-9]* passed, '
failed=$(grep -c '^FAIL' "$log")
echo "$(grep -c '^ok ' "$log") passed, $failed failed"
[ "$failed" = 0 ]
