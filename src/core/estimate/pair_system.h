// The linear system of the projection variance, known by its products.
#ifndef CODAZERO_CORE_PAIR_SYSTEM_H
#define CODAZERO_CORE_PAIR_SYSTEM_H

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/data/patterns.h"
#include "core/kernels/parallel.h"
#include "core/kernels/vectors.h"
#include "core/math/conjugate_gradient.h"

namespace codazero {

struct Stage {
  Progress& progress;
  double from;
  double to;
  void update(const double done) const { progress.update(from + (to - from) * done); }
};

// Sums add(item, accumulator) over the items. Items are dealt to a fixed number of lanes, so
// that rounding does not depend on the threads, and in waves, to report progress in between.
template <typename Add>
Vector sum_items(const std::size_t items, const std::size_t length, const std::size_t wave,
                 const Stage& stage, const int threads, const Add& add) {
  const std::size_t lanes = std::min<std::size_t>(items, length > 1000000 ? 1 : 4);
  std::vector<Vector> sums(std::max<std::size_t>(lanes, 1), Vector(length, 0.0));
  for (std::size_t first = 0; first < items; first += wave) {
    stage.update(static_cast<double>(first) / items);
    parallel_for(lanes, threads, [&](const std::size_t lane) {
      for (std::size_t item = first + lane; item < std::min(items, first + wave); item += lanes) {
        add(item, sums[lane]);
      }
    });
  }
  for (std::size_t lane = 1; lane < lanes; ++lane) {
    for (std::size_t at = 0; at < length; ++at) sums[0][at] += sums[lane][at];
  }
  return std::move(sums[0]);
}

// Sums of P M P for one symmetric M and many projectors. With v = P-masked row means of M less
// half their mean, P M P = M * oo' - v o' - o v'. The first term needs only the number of sets
// that hold each pair of parts. The others cost O(D) for each part whose state in the set
// differs from its usual one.
class ProjectedSum {
 public:
  ProjectedSum(const Vector& matrix, const Vector& usual)
      : matrix_(matrix), usual_(usual), parts_(usual.size()), usual_sums_(parts_, 0.0) {
    for (std::size_t b = 0; b < parts_; ++b)
      add_scaled(usual[b], column(b), usual_sums_.data(), parts_);
  }

  // An accumulator holds a correction for each column, and then the sum of all v.
  static std::size_t length(const std::size_t parts) { return parts * (parts + 1); }

  struct Scratch {
    Vector observed, v;
    std::vector<std::size_t> unusual;
  };

  void add(const Word* set, const double weight, Scratch& scratch, Vector& accumulator) const {
    auto& [o, v, unusual] = scratch;
    o.resize(parts_);
    unusual.clear();
    double size = 0;
    for (std::size_t b = 0; b < parts_; ++b) {
      size += o[b] = has_part(set, b);
      if (o[b] != usual_[b]) unusual.push_back(b);
    }
    if (size < 2) return;
    v = usual_sums_;
    for (const std::size_t b : unusual) add_scaled(o[b] - usual_[b], column(b), v.data(), parts_);
    const double half_mean = std::inner_product(o.begin(), o.end(), v.begin(), 0.0) / (2 * size);
    const double factor = weight / size;
    for (std::size_t a = 0; a < parts_; ++a) v[a] = o[a] * factor * (v[a] - half_mean);
    add_scaled(1, v.data(), &accumulator[parts_ * parts_], parts_);
    for (const std::size_t b : unusual) {
      add_scaled(o[b] - usual_[b], v.data(), &accumulator[b * parts_], parts_);
    }
  }

  // Entry (a, b) of the sum of v o' + o v'.
  static double correction(const Vector& accumulator, const Vector& usual, const std::size_t a,
                           const std::size_t b) {
    const std::size_t parts = usual.size();
    const double* const all = &accumulator[parts * parts];
    return (accumulator[b * parts + a] + usual[b] * all[a]) +
           (accumulator[a * parts + b] + usual[a] * all[b]);
  }

 private:
  const double* column(const std::size_t b) const { return &matrix_[b * parts_]; }

  const Vector& matrix_;
  const Vector& usual_;
  std::size_t parts_;
  Vector usual_sums_;
};

// The equations sum(weight P X P) = R off the diagonal, for X with a zero diagonal. P X P does
// not see the row and column means of X, so X (minus half the variation matrix) stands for the
// covariance, and the system is positive definite on the pairs that some set holds.
struct PairSystem {
  const PartSets& sets;
  const Vector& usual;
  Vector weight;  // D x D: total weight of the sets that hold a pair; 0 where X is held at 0

  Vector multiply(const Vector& x, const Stage& stage, const int threads) const {
    constexpr std::size_t kBatch = 512;
    const std::size_t parts = sets.parts();
    const ProjectedSum projected(x, usual);
    const Vector sums =
        sum_items((sets.size() + kBatch - 1) / kBatch, ProjectedSum::length(parts), 64, stage,
                  threads, [&](const std::size_t batch, Vector& accumulator) {
                    ProjectedSum::Scratch scratch;
                    for (std::size_t s = batch * kBatch;
                         s < std::min(sets.size(), (batch + 1) * kBatch); ++s) {
                      projected.add(sets.bits(s), sets.weight(s), scratch, accumulator);
                    }
                  });
    Vector result(x.size(), 0.0);
    for (std::size_t at = 0; at < x.size(); ++at) {
      if (weight[at] == 0) continue;
      result[at] =
          weight[at] * x[at] - ProjectedSum::correction(sums, usual, at % parts, at / parts);
    }
    return result;
  }

  // The exact inverse for complete data, scaled by how often each pair is seen.
  Vector precondition(const Vector& residual) const {
    const std::size_t parts = sets.parts();
    Vector result(residual.size(), 0.0), half_sums(parts, 0.0);
    for (std::size_t at = 0; at < result.size(); ++at) {
      if (weight[at] > 0) result[at] = residual[at] / std::sqrt(weight[at]);
      half_sums[at / parts] += result[at] / 2;
    }
    for (std::size_t at = 0; at < result.size(); ++at) {
      if (weight[at] == 0) continue;
      result[at] += half_sums[at % parts] + half_sums[at / parts];
      result[at] /= std::sqrt(weight[at]);
    }
    return result;
  }

  Solution solve(Vector right, const Stage& stage, const int threads) const {
    for (std::size_t at = 0; at < right.size(); ++at) {
      if (weight[at] == 0) right[at] = 0;
    }
    return conjugate_gradient(
        std::move(right),
        [&](const Vector& x, const double done) {
          const double now = stage.from + (stage.to - stage.from) * done;
          return multiply(x, Stage{stage.progress, now, now}, threads);
        },
        [&](const Vector& residual) { return precondition(residual); });
  }
};

}  // namespace codazero

#endif
