#include "core/models/neighbours.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/kernels/parallel.h"
#include "core/kernels/vectors.h"

namespace codazero {
namespace {

// Logs about each row's mean, with 0 in the holes, and 1 or 0 for whether a cell is observed.
struct Donors {
  std::size_t rows;
  Vector logs;
  Vector observed;
};

Donors prepare(const Cells& cells) {
  const std::size_t rows = cells.rows(), size = rows * cells.cols();
  Donors donors{rows, Vector(size, 0.0), Vector(size, 0.0)};
  for (std::size_t i = 0; i < rows; ++i) {
    double sum = 0, count = 0;
    for (std::size_t j = 0; j < cells.cols(); ++j) {
      if (!(cells(i, j) > 0)) continue;
      sum += donors.logs[j * rows + i] = std::log(cells(i, j));
      count += donors.observed[j * rows + i] = 1;
    }
    for (std::size_t at = i; at < size; at += rows) {
      donors.logs[at] -= donors.observed[at] * sum / count;
    }
  }
  return donors;
}

// For each donor: the squared distance a shared part, and the log of its scale to the row.
struct Comparison {
  Vector distance;
  Vector level;
};

Comparison compare(const Cells& cells, const std::size_t row, const Donors& donors) {
  Vector shared(donors.rows, 0.0), sums(donors.rows, 0.0), squares(donors.rows, 0.0);
  double origin = kMissing;
  for (std::size_t j = 0; j < cells.cols(); ++j) {
    if (!(cells(row, j) > 0)) continue;
    if (std::isnan(origin)) origin = std::log(cells(row, j));
    const double own = std::log(cells(row, j)) - origin;
    const double* const logs = &donors.logs[j * donors.rows];
    const double* const observed = &donors.observed[j * donors.rows];
    double *const count = shared.data(), *const sum = sums.data(), *const square = squares.data();
    CODAZERO_SIMD()
    for (std::size_t i = 0; i < donors.rows; ++i) {
      const double difference = observed[i] * (own - logs[i]);
      count[i] += observed[i];
      sum[i] += difference;
      square[i] += difference * difference;
    }
  }
  double total = 0, ratios = 0;
  for (std::size_t i = 0; i < donors.rows; ++i) {
    if (shared[i] == 0) continue;
    total += squares[i] -= sums[i] * sums[i] / shared[i];
    ratios += shared[i] - 1;
  }
  // One typical log-ratio is added to all, or donors that share little would be near by chance.
  const double typical = ratios > 0 ? total / ratios : 0;
  for (std::size_t i = 0; i < donors.rows; ++i) {
    squares[i] = shared[i] > 0 ? (squares[i] + typical) / shared[i] : kInfinity;
    sums[i] = origin + sums[i] / shared[i];
  }
  return {std::move(squares), std::move(sums)};
}

double median_of_nearest(const Donors& donors, const std::size_t part, const Comparison& comparison,
                         const std::size_t count) {
  const double* const observed = &donors.observed[part * donors.rows];
  // A heap of the nearest so far, the farthest of them on top.
  Vector nearest(std::min(count, donors.rows), kInfinity), logs;
  for (std::size_t i = 0; i < donors.rows; ++i) {
    if (comparison.distance[i] >= nearest[0] || observed[i] == 0) continue;
    std::pop_heap(nearest.begin(), nearest.end());
    nearest.back() = comparison.distance[i];
    std::push_heap(nearest.begin(), nearest.end());
  }
  // All ties count, so that the order of the rows does not.
  const double reach = nearest[0] * (1 + 1e-9) + 1e-12;
  for (std::size_t i = 0; i < donors.rows; ++i) {
    if (comparison.distance[i] < reach && observed[i] != 0) {
      logs.push_back(donors.logs[part * donors.rows + i] + comparison.level[i]);
    }
  }
  if (logs.empty()) return -kInfinity;
  std::sort(logs.begin(), logs.end());
  return (logs[(logs.size() - 1) / 2] + logs[logs.size() / 2]) / 2;
}

}  // namespace

void fill_from_neighbours(const Cells& cells, const Cells& donors, const std::size_t count,
                          const MatrixView<double> result, Progress& progress, const int threads) {
  const Donors prepared = prepare(donors);
  parallel_for(cells.rows(), threads, progress, [&](const std::size_t i) {
    Comparison comparison;
    for (std::size_t j = 0; j < cells.cols(); ++j) {
      result(i, j) = 0;
      if (!std::isnan(cells(i, j))) continue;
      if (comparison.level.empty()) comparison = compare(cells, i, prepared);
      result(i, j) = std::exp(median_of_nearest(prepared, j, comparison, count));
    }
  });
}

}  // namespace codazero
