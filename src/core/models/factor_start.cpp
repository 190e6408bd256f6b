#include "core/models/factor_start.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "core/math/linalg.h"

namespace codazero {
namespace {

// Turns the vectors, `parts` long, into orthonormal ones with their span. Returns the lengths of
// the principal axes, without those that are nothing but rounding error.
Vector orthonormalise(Vector& vectors, const std::size_t parts) {
  const std::size_t count = vectors.size() / parts;
  if (count == 0) return {};
  Vector gram(count * count), axes, lengths;
  for (std::size_t at = 0; at < gram.size(); ++at) {
    gram[at] = dot(&vectors[at % count * parts], &vectors[at / count * parts], parts);
  }
  const Eigen eigen = symmetric_eigen(gram, count);
  for (std::size_t k = 0; k < count && eigen.values[k] > 1e-10 * eigen.values[0] + 1e-20; ++k) {
    lengths.push_back(std::sqrt(eigen.values[k]));
    axes.resize(axes.size() + parts, 0.0);
    for (std::size_t l = 0; l < count; ++l) {
      add_scaled(eigen.vectors[k * count + l] / lengths[k], &vectors[l * parts], &axes[k * parts],
                 parts);
    }
  }
  vectors = axes;
  return lengths;
}

}  // namespace

FactorModel start_factors(const LatentTable& table, const std::size_t max_rank) {
  const std::size_t rows = table.rows(), parts = table.parts();
  Vector centred(rows * parts), means(parts, 0.0), norms(rows), variances(parts, 0.0);
  const auto row = [&](const std::size_t i) { return &centred[i * parts]; };
  for (std::size_t i = 0; i < rows; ++i) {
    for (std::size_t j = 0; j < parts; ++j) row(i)[j] = table.estimate(i, j);
    centre(row(i), parts);
    add_scaled(1.0 / rows, row(i), means.data(), parts);
  }
  for (std::size_t i = 0; i < rows; ++i) {
    add_scaled(-1, means.data(), row(i), parts);
    norms[i] = dot(row(i), row(i), parts);
    for (std::size_t j = 0; j < parts; ++j) variances[j] += row(i)[j] * row(i)[j] / rows;
  }

  // Subspace iteration from the longest rows. It need not converge, since the fit goes on from it.
  std::vector<std::size_t> longest(rows);
  std::iota(longest.begin(), longest.end(), 0);
  std::sort(longest.begin(), longest.end(),
            [&](const std::size_t a, const std::size_t b) { return norms[a] > norms[b]; });
  Vector axes;
  for (std::size_t k = 0; k < rows && axes.size() < max_rank * parts; ++k) {
    const bool repeated = k > 0 && norms[longest[k]] == norms[longest[k - 1]];
    if (!repeated) axes.insert(axes.end(), row(longest[k]), row(longest[k]) + parts);
  }
  Vector spread = orthonormalise(axes, parts);
  for (int step = 0; step < 4; ++step) {
    Vector image(axes.size(), 0.0);
    for (std::size_t i = 0; i < rows; ++i) {
      for (std::size_t at = 0; at < axes.size(); at += parts) {
        add_scaled(dot(row(i), &axes[at], parts) / rows, row(i), &image[at], parts);
      }
    }
    axes = image;
    spread = orthonormalise(axes, parts);
  }

  FactorModel model{Side(parts, kLeading + spread.size(), kPartFixed), Vector(parts),
                    Vector(parts, 1.0)};
  const double typical = std::accumulate(variances.begin(), variances.end(), 0.0) / parts;
  for (std::size_t j = 0; j < parts; ++j) {
    double* const vector = model.parts.mean(j);
    vector[0] = means[j];
    for (std::size_t k = 0; k < spread.size(); ++k) {
      vector[kLeading + k] = axes[k * parts + j] * std::sqrt(spread[k]);
    }
    model.parts.make_certain(j);
    // Little noise at first, or weak factors would be switched off before they are heard.
    model.noise[j] = (variances[j] + typical) / 20 + 1e-8;
  }
  return model;
}

}  // namespace codazero
