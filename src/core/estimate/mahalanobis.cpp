#include "core/estimate/mahalanobis.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/data/patterns.h"
#include "core/kernels/parallel.h"
#include "core/kernels/vectors.h"

namespace codazero {
namespace {

// Gauss-Jordan elimination of the holes. Afterwards the column of an observed part holds the
// subcomposition's precision, and that of a hole minus its regression on the observed parts.
Vector eliminate_holes(const MatrixView<const double> precision, const Word* observed) {
  const std::size_t parts = precision.rows;
  Vector entries(precision.data, precision.data + parts * parts);
  const MatrixView<double> swept{entries.data(), parts, parts};
  for (std::size_t hole = 0; hole < parts; ++hole) {
    if (has_part(observed, hole)) continue;
    const double pivot = swept(hole, hole);
    for (std::size_t j = 0; j < parts; ++j) swept(j, hole) /= pivot;
    for (std::size_t k = 0; k < parts; ++k) {
      if (k != hole) add_scaled(-swept(hole, k), swept.column(hole), swept.column(k), parts);
    }
  }
  return entries;
}

}  // namespace

void subcomposition_distances(const Cells& cells, const double* mean,
                              const MatrixView<const double> precision, const Departures& result,
                              Progress& progress, const int threads) {
  const std::size_t parts = cells.cols();
  const Patterns patterns = find_patterns(cells);
  parallel_for(patterns.sets.size(), threads, progress, [&](const std::size_t p) {
    const Word* const observed = patterns.sets.bits(p);
    const std::vector<std::size_t> members = patterns.sets.members(p);
    const Vector swept = eliminate_holes(precision, observed);
    Vector residual(parts), completed(parts);
    for (std::size_t at = patterns.start[p]; at < patterns.start[p + 1]; ++at) {
      const std::size_t i = patterns.rows[at];
      double level = 0, squared = 0;
      for (const std::size_t j : members) level += residual[j] = std::log(cells(i, j)) - mean[j];
      for (const std::size_t j : members) residual[j] -= level / members.size();
      for (std::size_t j = 0; j < parts; ++j) {
        const double product = dot(&swept[j * parts], residual.data(), parts);
        const bool judged = has_part(observed, j) && members.size() > 1;
        completed[j] = has_part(observed, j) ? residual[j] : -product;
        result.score(i, j) = judged ? product / std::sqrt(swept[j * parts + j]) : kMissing;
        if (judged) squared += product * residual[j];
      }
      centre(completed.data(), parts);
      for (std::size_t j = 0; j < parts; ++j) result.residual(i, j) = completed[j];
      result.squared[i] = members.size() > 1 ? std::max(0.0, squared) : kMissing;
    }
  });
}

}  // namespace codazero
