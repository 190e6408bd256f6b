#include "core/models/factor.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "core/kernels/parallel.h"
#include "core/math/linalg.h"
#include "core/math/poisson.h"
#include "core/models/factor_start.h"

namespace codazero {
namespace {

constexpr double kNoisePriorRows = 4;  // the worth of the parts' common noise for each one's own
constexpr double kLeastNoise = 1e-8;

// Flat on the level, and standard normal on the factors.
Prior row_prior(const std::size_t width) {
  Prior prior{Vector(width, 0.0), Vector(width, 1.0)};
  prior.precision[1] = 0;
  return prior;
}

// The law of a cell's latent log from all the rest: `fitted` less what its own site put in.
Moments cavity(const Moments fitted, const Site site, const double noise) {
  const double leverage = std::min(fitted.variance / (noise + site.noise), 0.9);
  return {(fitted.mean - leverage * site.value) / (1 - leverage),
          fitted.variance / (1 - leverage) + noise};
}

// One damped step of expectation propagation. Returns the change in the cell's estimate.
double refine_site(LatentTable& table, const std::size_t i, const std::size_t j,
                   const Moments fitted, const double noise, Site& site) {
  constexpr double kStep = 0.7;
  const double before = table.estimate(i, j);
  const Moments prior = cavity(fitted, site, noise), posterior = table.observe(i, j, prior);
  const double precision =
      std::max(1 / posterior.variance - 1 / prior.variance, 1 / kUninformative);
  const double pull = (posterior.mean - prior.mean) / prior.variance;
  const double kept = (1 - kStep) / site.noise, total = kept + kStep * precision;
  site = {(kept * site.value + kStep * (precision * posterior.mean + pull)) / total, 1 / total};
  return posterior.mean - before;
}

class FactorLearner {
 public:
  FactorLearner(LatentTable& table, const std::size_t max_rank, const bool pooled_means)
      : table_(table),
        pooled_means_(pooled_means),
        model_(start_factors(table, max_rank)),
        sites_(table.rows() * table.parts()),
        sums_(table.parts()) {
    for (std::size_t j = 0; j < table.parts(); ++j) {
      for (std::size_t i = 0; i < table.rows(); ++i) site(i, j) = table.first_site(i, j);
    }
    update_part_prior();
  }

  const FactorModel& model() const { return model_; }

  // Returns the root mean square change of the estimates, or that of the noise if it is larger.
  double step(const int threads) {
    update_rows(threads);
    // The rows' moments outgrow the cache, so each pass over them serves several parts.
    const std::size_t cells_each = std::min(table_.rows(), kBlockRows / 3);
    parallel_chunks(table_.parts(), cells_each, threads,
                    [&](const RowRange parts) { update_parts(parts); });
    double squares = 0, cells = 0;
    for (const PartSums& sums : sums_) {
      squares += sums.squared_change;
      cells += sums.uncertain;
    }
    const double noise_change = update_noise();
    standardise(threads);
    update_part_prior();
    return std::max(noise_change, std::sqrt(squares / std::max(cells, 1.0)));
  }

 private:
  struct PartSums {
    double squares = 0;      // of the part's own noise, as far as the cells show it
    double information = 0;  // in rows
    double squared_change = 0;
    double uncertain = 0;
  };

  Site& site(const std::size_t i, const std::size_t j) { return sites_[j * table_.rows() + i]; }

  void add(Evidence& evidence, const Side& other, const std::size_t at, const std::size_t i,
           const std::size_t j) {
    evidence.add(other, at, site(i, j).value, 1 / (model_.noise[j] + site(i, j).noise));
  }

  void update_rows(const int threads) {
    rows_.reset(table_.rows(), model_.parts.width, kRowFixed);
    const Prior prior = row_prior(rows_.width);
    parallel_chunks(table_.rows(), table_.parts(), threads, [&](const RowRange range) {
      Evidence evidence(rows_.width);
      for (std::size_t i = range.first; i < range.first + range.size; ++i) {
        table_.refresh(i);
        for (std::size_t j = 0; j < table_.parts(); ++j) add(evidence, model_.parts, j, i, j);
        evidence.solve(prior, rows_, i);
      }
    });
  }

  void update_parts(const RowRange parts) {
    std::vector<Evidence> evidence(parts.size, Evidence(rows_.width));
    std::vector<Products> products(parts.size);
    std::vector<PartSums> sums(parts.size);
    for (std::size_t i = 0; i < table_.rows(); ++i) {
      for (std::size_t k = 0; k < parts.size; ++k) add(evidence[k], rows_, i, i, parts.first + k);
    }
    for (std::size_t k = 0; k < parts.size; ++k) {
      evidence[k].solve(part_prior_, model_.parts, parts.first + k);
      products[k].load(model_.parts, parts.first + k);
    }
    for (std::size_t i = 0; i < table_.rows(); ++i) {
      for (std::size_t k = 0; k < parts.size; ++k) {
        update_cell(i, parts.first + k, products[k].with(rows_, i), sums[k]);
      }
    }
    std::copy(sums.begin(), sums.end(), &sums_[parts.first]);
  }

  void update_cell(const std::size_t i, const std::size_t j, const Moments fitted, PartSums& sums) {
    Site& cell = site(i, j);
    const double noise = model_.noise[j];
    const double share = noise / (noise + cell.noise), residual = cell.value - fitted.mean;
    sums.squares += share * share * (residual * residual + fitted.variance);
    sums.information += share;
    if (cell.noise == 0) return;
    const double change = refine_site(table_, i, j, fitted, noise, cell);
    sums.squared_change += change * change;
    sums.uncertain += 1;
  }

  // Returns the root mean square change of the standard deviations.
  double update_noise() {
    // The common noise is a harmonic mean. One more part with a variance of 1/2 keeps it finite in
    // a table too small to show it, and does not disturb precise data.
    double weight = 1, inverse = 2, change = 0;
    for (std::size_t j = 0; j < sums_.size(); ++j) {
      const double known = sums_[j].information / (sums_[j].information + kNoisePriorRows);
      weight += known;
      inverse += known / model_.noise[j];
    }
    for (std::size_t j = 0; j < sums_.size(); ++j) {
      model_.noise_df[j] = sums_[j].information + kNoisePriorRows;
      const double noise = kLeastNoise + (sums_[j].squares + kNoisePriorRows * weight / inverse) /
                                             model_.noise_df[j];
      change += std::pow(std::sqrt(noise) - std::sqrt(model_.noise[j]), 2) / sums_.size();
      model_.noise[j] = noise;
    }
    return std::sqrt(change);
  }

  // Centres and whitens the factors, centres the loadings and turns them to their principal axes.
  // The fit stays as it is, but alternating updates would creep along these directions. A factor
  // whose loadings are nothing but uncertainty is dropped.
  void standardise(const int threads) {
    const std::size_t width = rows_.width, rank = width - kLeading;
    if (rank == 0) return;
    const Vector of_rows = rows_.average_second(), of_parts = model_.parts.average_second();
    const double* const factor_mean = &of_rows[kRowFixed * width + kLeading];
    const double* const loading_mean = &of_parts[kPartFixed * width + kLeading];
    const auto covariance = [&](const Vector& second, const double* mean) {
      Vector result(rank * rank);
      for (std::size_t at = 0; at < result.size(); ++at) {
        const std::size_t a = at % rank, b = at / rank;
        result[at] = second[(kLeading + b) * width + kLeading + a] - mean[a] * mean[b];
      }
      return result;
    };
    Vector root = covariance(of_rows, factor_mean), turned(rank * rank), product(rank);
    if (!cholesky_lower(root.data(), rank)) return;
    const Vector loadings = covariance(of_parts, loading_mean);
    for (std::size_t b = 0; b < rank; ++b) {
      for (std::size_t k = 0; k < rank; ++k) {
        product[k] = dot(&loadings[k * rank], &root[b * rank], rank);
      }
      for (std::size_t a = 0; a < rank; ++a) {
        turned[b * rank + a] = dot(&root[a * rank], product.data(), rank);
      }
    }
    const Eigen axes = symmetric_eigen(turned, rank);

    Vector map(kLeading * width, 0.0);
    map[0] = map[width + kPartFixed] = 1;
    std::copy_n(factor_mean, rank, &map[kLeading]);
    map[kPartFixed] = -dot(factor_mean, loading_mean, rank);
    for (std::size_t k = 0; k < rank; ++k) {
      Vector column(width, 0.0);
      for (std::size_t l = 0; l < rank; ++l) {
        add_scaled(axes.vectors[k * rank + l], &root[l * rank], &column[kLeading], rank);
      }
      column[kPartFixed] = -dot(&column[kLeading], loading_mean, rank);
      double signal = 0;
      for (std::size_t j = 0; j < table_.parts(); ++j) {
        signal += std::pow(dot(model_.parts.mean(j), column.data(), width), 2) / table_.parts();
      }
      if (signal > 0.01 * axes.values[k] + 1e-14)
        map.insert(map.end(), column.begin(), column.end());
    }
    model_.parts = model_.parts.transformed(map, map.size() / width, threads);
  }

  void update_part_prior() {
    const std::size_t width = model_.parts.width;
    const Vector second = model_.parts.average_second();
    part_prior_ = {Vector(width, 0.0), Vector(width, 0.0)};
    if (pooled_means_) {
      const double mean = part_prior_.mean[0] = second[kPartFixed];
      // As if one more part lay a unit away, so that equal means cannot shrink the variance to 0.
      part_prior_.precision[0] = 1 / (second[0] - mean * mean + 1.0 / table_.parts());
    }
    for (std::size_t k = kLeading; k < width; ++k) {
      part_prior_.precision[k] = 1 / second[k * (width + 1)];
    }
  }

  LatentTable& table_;
  bool pooled_means_;
  FactorModel model_;
  Side rows_;
  Prior part_prior_;
  std::vector<Site> sites_;
  std::vector<PartSums> sums_;
};

// The posterior of one row's vector, as a side of its own; not solved if all cells are exact.
Side solve_row(LatentTable& table, const std::size_t i, const FactorModel& model) {
  Side row(1, model.parts.width, kRowFixed);
  const Prior prior = row_prior(row.width);
  Evidence exact(row.width), evidence(row.width);
  std::vector<std::pair<std::size_t, Site>> uncertain;
  for (std::size_t j = 0; j < table.parts(); ++j) {
    const Site site = table.first_site(i, j);
    if (site.noise > 0) {
      uncertain.emplace_back(j, site);
    } else {
      exact.add(model.parts, j, site.value, 1 / model.noise[j]);
    }
  }
  Products products;
  double change = kInfinity;
  for (int sweep = 0; sweep < 100 && !uncertain.empty() && (change > 1e-5 || sweep < 3); ++sweep) {
    table.refresh(i);
    evidence = exact;
    for (const auto& [j, site] : uncertain) {
      evidence.add(model.parts, j, site.value, 1 / (model.noise[j] + site.noise));
    }
    evidence.solve(prior, row, 0);
    products.load(row, 0);
    change = 0;
    for (auto& [j, site] : uncertain) {
      const Moments fitted = products.with(model.parts, j);
      change = std::max(change, std::fabs(refine_site(table, i, j, fitted, model.noise[j], site)));
    }
  }
  return row;
}

}  // namespace

FactorFit fit_factors(LatentTable& table, const std::size_t max_rank, const bool pooled_means,
                      const Control& control) {
  const std::size_t smaller = std::min(table.rows(), table.parts());
  FactorLearner learner(table, std::clamp<std::size_t>(smaller, 2, max_rank + 2) - 2, pooled_means);
  const Convergence convergence = iterate(control, [&] { return learner.step(control.threads); });
  return {learner.model(), convergence};
}

void complete_factors(LatentTable& table, const FactorModel& model, Progress& progress,
                      const int threads) {
  parallel_for(table.rows(), threads, progress,
               [&](const std::size_t i) { solve_row(table, i, model); });
}

void draw_count_logs(const Cells& counts, FactorModel model, const std::uint64_t seed,
                     const MatrixView<double> logs, Progress& progress, const int threads) {
  for (std::size_t j = 0; j < counts.cols(); ++j) {
    Random random(seed, counts.rows() + j);
    model.parts.draw(j, random);
    model.noise[j] *= model.noise_df[j] / random.chi_squared(model.noise_df[j]);
  }
  LatentCounts table(counts);
  parallel_for(counts.rows(), threads, progress, [&](const std::size_t i) {
    Random random(seed, i);
    Side row = solve_row(table, i, model);
    row.draw(0, random);
    for (std::size_t j = 0; j < counts.cols(); ++j) {
      const Moments prior{dot(row.mean(0), model.parts.mean(j), row.width), model.noise[j]};
      logs(i, j) =
          std::isnan(counts(i, j)) ? kMissing : draw_log_given_count(prior, counts(i, j), random);
    }
  });
}

}  // namespace codazero
