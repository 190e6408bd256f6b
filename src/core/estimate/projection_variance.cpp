#include <numeric>
#include <utility>

#include "core/data/pattern_chunks.h"
#include "core/estimate/pair_system.h"
#include "core/estimate/projection.h"
#include "core/math/linalg.h"

namespace codazero {
namespace {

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
        scatter[members[a] * parts + members[b]] += dot(x, clr.column(b), clr.rows);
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
            add_scaled(sets.weight(p) * sets.weight(q) * d[b], d, &sum[b * parts], b);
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

}  // namespace codazero
