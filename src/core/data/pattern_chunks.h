// Walking a pattern's rows as centred log-ratios of its observed parts.
#ifndef CODAZERO_CORE_PATTERN_CHUNKS_H
#define CODAZERO_CORE_PATTERN_CHUNKS_H

#include <algorithm>
#include <cmath>

#include "core/data/patterns.h"
#include "core/kernels/vectors.h"

namespace codazero {

inline constexpr std::size_t kChunkRows = 256;

// Calls visit(clr, rows) on chunks of a pattern's rows; `clr` has one column an observed part.
template <typename Visit>
void for_each_chunk(const Cells& cells, const Patterns& patterns, const std::size_t pattern,
                    const std::vector<std::size_t>& parts, const Visit& visit) {
  const std::size_t end = patterns.start[pattern + 1];
  Vector logs, centre;
  for (std::size_t first = patterns.start[pattern]; first < end; first += kChunkRows) {
    const std::size_t rows = std::min(kChunkRows, end - first);
    logs.resize(rows * parts.size());
    centre.assign(rows, 0.0);
    const MatrixView<double> clr{logs.data(), rows, parts.size()};
    // Gathering before taking logs lets the cache misses overlap.
    for (std::size_t a = 0; a < clr.cols; ++a) {
      for (std::size_t i = 0; i < rows; ++i) clr(i, a) = cells(patterns.rows[first + i], parts[a]);
    }
    for (std::size_t a = 0; a < clr.cols; ++a) {
      for (std::size_t i = 0; i < rows; ++i) centre[i] += clr(i, a) = std::log(clr(i, a));
    }
    for (double& sum : centre) sum /= clr.cols;
    for (std::size_t a = 0; a < clr.cols; ++a) {
      for (std::size_t i = 0; i < rows; ++i) clr(i, a) -= centre[i];
    }
    visit(clr);
  }
}

}  // namespace codazero

#endif
