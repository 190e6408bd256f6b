#!/usr/bin/env bash
# Runs tests on special builds: "sanitizers", "valgrind", "gctorture" and "no-openmp", or those
# named as arguments. The first also fuzzes the cell parser and the file reader.
# Needs Linux, GCC and valgrind.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export MAKEFLAGS="-j$(nproc)" NOT_CRAN=true R_LIBS="$work${R_LIBS:+:$R_LIBS}"

# Each argument is a line of Makevars.
build() {
  printf '%s\n' "$@" >"$work/Makevars"
  R_MAKEVARS_USER="$work/Makevars" R CMD INSTALL --preclean --clean --no-test-load -l "$work" . \
    >"$work/build.log" 2>&1 || { cat "$work/build.log"; exit 1; }
}

# The R code that runs the test files whose names match a pattern.
tests() {
  echo "testthat::test_dir('tests/testthat', '$1', 'check', package = 'codazero', load_package = 'installed')"
}

for mode in ${*:-sanitizers valgrind gctorture no-openmp}; do
  printf '\n== %s\n' "$mode"
  case "$mode" in
  sanitizers)
    flags="-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"
    build "CXX17FLAGS = -g1 -O1 -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS $flags" "LDFLAGS += $flags"
    # R itself is not instrumented, so the runtime must come first; R never frees its own heap.
    runtime="$(gcc -print-file-name=libasan.so) $(gcc -print-file-name=libstdc++.so)"
    LD_PRELOAD="$runtime" ASAN_OPTIONS=detect_leaks=0 Rscript -e "$(tests .)"
    LD_PRELOAD="$runtime" ASAN_OPTIONS=detect_leaks=0 Rscript tools/fuzz.R 10
    ;;
  valgrind)
    build "CXX17FLAGS = -g1 -O2"
    R -d "valgrind -q --error-exitcode=1" --no-echo -f tools/exercise.R
    ;;
  gctorture)
    build ""
    Rscript tools/exercise.R gctorture
    ;;
  no-openmp)
    build "SHLIB_OPENMP_CXXFLAGS ="
    if [[ "$(nm -D "$work/codazero/libs/codazero.so")" == *GOMP* ]]; then
      echo "The build still uses OpenMP."
      exit 1
    fi
    Rscript -e "$(tests .)"
    ;;
  *)
    echo "Unknown mode: $mode"
    exit 1
    ;;
  esac
done
