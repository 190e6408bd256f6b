#!/usr/bin/env bash
# Builds the package and runs R CMD check --as-cran. Fails on an error, a warning or a note.
# With --bare, examples, tests and vignettes see no suggested package but testthat and knitr.
set -euo pipefail
package=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# The first two checks need the internet; CRAN also strips the library before it weighs.
export _R_CHECK_CRAN_INCOMING_=false _R_CHECK_SYSTEM_CLOCK_=false _R_SHLIB_STRIP_=true
export R_STRIP_SHARED_LIB="strip -S -x"
# A bare container has no locale or time zone, and the check would report that.
export LC_ALL=C.UTF-8 TZ=UTC

R CMD build "$package"
if [ "${1:-}" = --bare ]; then
  export _R_CHECK_DEPENDS_ONLY_=true _R_CHECK_FORCE_SUGGESTS_=false
fi
R CMD check --as-cran --no-manual codazero_*.tar.gz
grep -q '^Status: OK' codazero.Rcheck/00check.log
