// Loops whose results do not depend on the number of threads.
#ifndef CODAZERO_CORE_PARALLEL_H
#define CODAZERO_CORE_PARALLEL_H

#include <algorithm>
#include <cstddef>
#include <exception>

#include "views.h"

#ifdef _OPENMP
#define CODAZERO_PRAGMA(text) _Pragma(#text)
#define CODAZERO_SIMD(...) CODAZERO_PRAGMA(omp simd __VA_ARGS__)
#else
#define CODAZERO_SIMD(...)
#endif

namespace codazero {

// Runs body(0) ... body(count - 1). An exception is rethrown on the calling thread. With one
// thread OpenMP is never entered, which is what keeps a forked process from hanging.
template <typename Body>
void parallel_for(const std::size_t count, [[maybe_unused]] const int threads, const Body& body) {
#ifdef _OPENMP
  if (threads > 1 && count > 1) {
    std::exception_ptr failure;
#pragma omp parallel for num_threads(threads) schedule(dynamic)
    for (std::size_t i = 0; i < count; ++i) {
      try {
        body(i);
      } catch (...) {
#pragma omp critical(codazero_failure)
        failure = std::current_exception();
      }
    }
    if (failure) std::rethrow_exception(failure);
    return;
  }
#endif
  for (std::size_t i = 0; i < count; ++i) body(i);
}

// Few enough rows that a handful of per-row vectors stay in the first-level cache.
inline constexpr std::size_t kBlockRows = 1024;

inline std::size_t count_blocks(const std::size_t rows) {
  return (rows + kBlockRows - 1) / kBlockRows;
}

// Runs body(block, range) over fixed blocks of rows.
template <typename Body>
void for_each_block(const std::size_t rows, const int threads, const Body& body) {
  parallel_for(count_blocks(rows), threads, [&](const std::size_t block) {
    const std::size_t first = block * kBlockRows;
    body(block, RowRange{first, std::min(kBlockRows, rows - first)});
  });
}

}  // namespace codazero

#endif
