#include "projection.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "parallel.h"

namespace codazero {
namespace {

constexpr std::size_t kChunkRows = 256;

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
    for (std::size_t b = 0; b < parts_; ++b) add_scaled(usual[b], column(b), usual_sums_.data());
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
    for (const std::size_t b : unusual) add_scaled(o[b] - usual_[b], column(b), v.data());
    const double half_mean = std::inner_product(o.begin(), o.end(), v.begin(), 0.0) / (2 * size);
    const double factor = weight / size;
    for (std::size_t a = 0; a < parts_; ++a) v[a] = o[a] * factor * (v[a] - half_mean);
    add_scaled(1, v.data(), &accumulator[parts_ * parts_]);
    for (const std::size_t b : unusual) {
      add_scaled(o[b] - usual_[b], v.data(), &accumulator[b * parts_]);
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
  void add_scaled(const double factor, const double* from, double* to) const {
    CODAZERO_SIMD()
    for (std::size_t a = 0; a < parts_; ++a) to[a] += factor * from[a];
  }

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

Vector count_together(const PartSets& patterns) {
  const std::size_t parts = patterns.parts();
  Vector together(parts * parts, 0.0);
  for (std::size_t p = 0; p < patterns.size(); ++p) {
    const std::vector<std::size_t> members = patterns.members(p);
    for (const std::size_t b : members) {
      for (const std::size_t a : members) together[b * parts + a] += patterns.weight(p);
    }
  }
  return together;
}

// Writes a pattern's mean clr and returns its D x D scatter about that mean. `report` is called
// after each chunk of rows.
template <typename Report>
Vector pattern_scatter(const Cells& cells, const Patterns& patterns, const std::size_t pattern,
                       double* mean, const Report& report) {
  const std::vector<std::size_t> members = patterns.sets.members(pattern);
  const std::size_t parts = cells.cols(), size = members.size();
  Vector scatter(parts * parts, 0.0), origin, sums(size, 0.0);
  for_each_chunk(cells, patterns, pattern, members, [&](const MatrixView<double>& clr) {
    // Measuring from the first row keeps a large mean from swamping a small variance.
    for (std::size_t a = origin.size(); a < size; ++a) origin.push_back(clr(0, a));
    for (std::size_t a = 0; a < size; ++a) {
      double* const x = clr.column(a);
      for (std::size_t i = 0; i < clr.rows; ++i) sums[a] += x[i] -= origin[a];
      for (std::size_t b = 0; b < a; ++b) {
        const double* const y = clr.column(b);
        double product = 0;
        CODAZERO_SIMD(reduction(+ : product))
        for (std::size_t i = 0; i < clr.rows; ++i) product += x[i] * y[i];
        scatter[members[a] * parts + members[b]] += product;
      }
    }
    report(clr.rows);
  });
  const double rows = patterns.sets.weight(pattern);
  for (std::size_t a = 0; a < size; ++a) {
    mean[members[a]] = origin[a] + sums[a] / rows;
    for (std::size_t b = 0; b < a; ++b) {
      const double value = scatter[members[a] * parts + members[b]] - sums[a] * sums[b] / rows;
      scatter[members[a] * parts + members[b]] = scatter[members[b] * parts + members[a]] = value;
      // The rows of a clr scatter sum to zero, which gives the diagonal.
      scatter[members[a] * (parts + 1)] -= value;
      scatter[members[b] * (parts + 1)] -= value;
    }
  }
  return scatter;
}

// The share of sum(P d d' P) that the scatter within patterns makes. Fills `means`, D a pattern.
Vector sum_within_patterns(const Cells& cells, const Patterns& patterns, const Vector& together,
                           const Vector& usual, Vector& means, const Stage& stage) {
  const PartSets& sets = patterns.sets;
  const std::size_t parts = sets.parts();
  Vector result(parts * parts, 0.0), accumulator(ProjectedSum::length(parts), 0.0);
  std::vector<Word> shared(sets.words());
  ProjectedSum::Scratch scratch;
  double rows_done = 0;
  for (std::size_t p = 0; p < sets.size(); ++p) {
    const Vector scatter =
        pattern_scatter(cells, patterns, p, &means[p * parts], [&](const std::size_t rows) {
          rows_done += rows;
          stage.update(rows_done / cells.rows());
        });
    if (sets.weight(p) < 2) continue;
    const ProjectedSum projected(scatter, usual);
    for (std::size_t q = 0; q < sets.size(); ++q) {
      sets.intersect(p, q, shared.data());
      projected.add(shared.data(), sets.weight(q), scratch, accumulator);
    }
    for (std::size_t at = 0; at < result.size(); ++at) result[at] += together[at] * scatter[at];
  }
  for (std::size_t at = 0; at < result.size(); ++at) {
    result[at] -= ProjectedSum::correction(accumulator, usual, at % parts, at / parts);
  }
  return result;
}

// The share that the differences between pattern means make; strict upper triangle only.
Vector sum_between_patterns(const PartSets& sets, const Vector& means, const Stage& stage,
                            const int threads) {
  const std::size_t parts = sets.parts();
  return sum_items(
      sets.size(), parts * parts, 16, stage, threads, [&](const std::size_t p, Vector& sum) {
        std::vector<Word> shared(sets.words());
        Vector observed(parts), difference(parts);
        double* const d = difference.data();
        for (std::size_t q = 0; q < p; ++q) {
          sets.intersect(p, q, shared.data());
          double size = 0, total = 0;
          for (std::size_t a = 0; a < parts; ++a) {
            size += observed[a] = has_part(shared.data(), a);
            total += d[a] = observed[a] * (means[p * parts + a] - means[q * parts + a]);
          }
          if (size < 2) continue;
          for (std::size_t a = 0; a < parts; ++a) d[a] -= observed[a] * (total / size);
          for (std::size_t b = 1; b < parts; ++b) {
            if (observed[b] == 0) continue;
            const double factor = sets.weight(p) * sets.weight(q) * d[b];
            double* const column = &sum[b * parts];
            CODAZERO_SIMD()
            for (std::size_t a = 0; a < b; ++a) column[a] += factor * d[a];
          }
        }
      });
}

// The parts that pairs of rows share, each weighted by its number of pairs.
PartSets shared_sets(const PartSets& patterns, const Stage& stage) {
  PartSets sets(patterns.parts());
  std::vector<Word> shared(patterns.words());
  for (std::size_t p = 0; p < patterns.size(); ++p) {
    stage.update(static_cast<double>(p) / patterns.size());
    const double rows = patterns.weight(p);
    sets.add(patterns.bits(p), rows * (rows - 1) / 2);
    for (std::size_t q = 0; q < p; ++q) {
      patterns.intersect(p, q, shared.data());
      sets.add(shared.data(), rows * patterns.weight(q));
    }
  }
  return sets;
}

Vector double_centre(Vector matrix, const std::size_t parts) {
  Vector means(parts, 0.0);
  for (std::size_t at = 0; at < matrix.size(); ++at) means[at / parts] += matrix[at] / parts;
  const double grand = std::accumulate(means.begin(), means.end(), 0.0) / parts;
  for (std::size_t at = 0; at < matrix.size(); ++at) {
    matrix[at] += grand - (means[at % parts] + means[at / parts]);
  }
  return matrix;
}

// The Moore-Penrose solution has zero covariance for the pairs that the data leave open. Finding
// it is the same kind of system, with one set of all parts and those pairs as the unknowns.
Solution least_norm(Vector variance, const Vector& together, const std::size_t parts,
                    const Stage& stage) {
  PartSets everything(parts);
  everything.add(std::vector<Word>(everything.words(), ~Word{0}).data(), 1);
  const Vector usual(parts, 1.0);
  PairSystem system{everything, usual, Vector(variance.size(), 0.0)};
  for (std::size_t at = 0; at < variance.size(); ++at) {
    system.weight[at] = together[at] < 2 && at % parts != at / parts;
  }
  const Solution excess = system.solve(variance, stage, 1);
  const Vector centred = double_centre(excess.x, parts);
  for (std::size_t at = 0; at < variance.size(); ++at) variance[at] -= centred[at];
  return {std::move(variance), excess.converged};
}

}  // namespace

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

ProjectionVariance projection_variance(const Cells& cells, const Patterns& patterns,
                                       Progress& progress, const int threads) {
  const std::size_t parts = cells.cols();
  Vector together = count_together(patterns.sets), usual(parts);
  for (std::size_t a = 0; a < parts; ++a) {
    const double share = together[a * (parts + 1)] / cells.rows();
    usual[a] = share * share > 0.5;
  }

  Vector means(patterns.sets.size() * parts, 0.0);
  Vector right = sum_within_patterns(cells, patterns, together, usual, means, {progress, 0, 0.1});
  const Vector between = sum_between_patterns(patterns.sets, means, {progress, 0.1, 0.2}, threads);
  const PartSets shared = shared_sets(patterns.sets, {progress, 0.2, 0.25});
  PairSystem system{shared, usual, Vector(right.size(), 0.0)};
  for (std::size_t b = 0; b < parts; ++b) {
    for (std::size_t a = 0; a < b; ++a) {
      const std::size_t upper = b * parts + a, lower = a * parts + b;
      right[upper] = right[lower] = (right[upper] + between[upper]) / 2;
      system.weight[upper] = system.weight[lower] = together[upper] * (together[upper] - 1) / 2;
    }
  }
  Solution solution = system.solve(std::move(right), {progress, 0.25, 1}, threads);
  Solution variance =
      least_norm(double_centre(std::move(solution.x), parts), together, parts, {progress, 1, 1});
  return {std::move(variance.x), std::move(together), solution.converged && variance.converged};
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
