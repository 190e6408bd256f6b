#include <numeric>
#include <utility>

#include "core/data/pattern_chunks.h"
#include "core/estimate/projection.h"

namespace codazero {

ProjectionMean projection_mean(const Cells& cells, const Patterns& patterns) {
  const PartSets& sets = patterns.sets;
  const std::size_t parts = sets.parts();
  std::vector<std::vector<std::size_t>> members;
  Vector right(parts, 0.0), diagonal(parts, 0.0);
  for (std::size_t p = 0; p < sets.size(); ++p) {
    members.push_back(sets.members(p));
    const std::vector<std::size_t>& observed = members.back();
    for (const std::size_t a : observed)
      diagonal[a] += sets.weight(p) * (1 - 1.0 / observed.size());
    for_each_chunk(cells, patterns, p, observed, [&](const MatrixView<double>& clr) {
      for (std::size_t a = 0; a < clr.cols; ++a) {
        right[observed[a]] += std::accumulate(clr.column(a), clr.column(a) + clr.rows, 0.0);
      }
    });
  }

  // Holding the best observed part of each block at zero makes the system positive definite.
  const std::vector<std::size_t> block = link_parts(sets);
  std::vector<std::size_t> anchor = block;
  for (std::size_t a = 0; a < parts; ++a) {
    if (diagonal[a] > diagonal[anchor[block[a]]]) anchor[block[a]] = a;
  }
  const auto precondition = [&](Vector residual) {
    for (std::size_t a = 0; a < parts; ++a) {
      residual[a] = a == anchor[block[a]] ? 0 : residual[a] / diagonal[a];
    }
    return residual;
  };
  const auto multiply = [&](const Vector& x, double) {
    Vector product(parts, 0.0);
    for (std::size_t p = 0; p < sets.size(); ++p) {
      double mean = 0;
      for (const std::size_t a : members[p]) mean += x[a] / members[p].size();
      for (const std::size_t a : members[p]) product[a] += sets.weight(p) * (x[a] - mean);
    }
    return product;
  };
  Solution solution = conjugate_gradient(std::move(right), multiply, precondition);

  Vector sums(parts, 0.0), sizes(parts, 0.0);
  for (std::size_t a = 0; a < parts; ++a) {
    sums[block[a]] += solution.x[a];
    sizes[block[a]] += 1;
  }
  for (std::size_t a = 0; a < parts; ++a) solution.x[a] -= sums[block[a]] / sizes[block[a]];
  return {std::move(solution.x), block, solution.converged};
}

Vector row_levels(const Cells& cells, const double* clr) {
  Vector levels(cells.rows(), 0.0), observed(cells.rows(), 0.0);
  for (std::size_t j = 0; j < cells.cols(); ++j) {
    for (std::size_t i = 0; i < cells.rows(); ++i) {
      const double value = cells(i, j);
      if (!(value > 0) || std::isnan(clr[j])) continue;
      levels[i] += std::log(value) - clr[j];
      observed[i] += 1;
    }
  }
  for (std::size_t i = 0; i < cells.rows(); ++i) levels[i] /= observed[i];
  return levels;
}

}  // namespace codazero
