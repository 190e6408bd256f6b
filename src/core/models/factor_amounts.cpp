#include "core/models/factor_amounts.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "core/kernels/products.h"
#include "core/kernels/symmetric.h"
#include "core/math/linalg.h"
#include "core/models/factor_start.h"
#include "core/models/latent.h"
#include "core/models/remainder.h"

namespace codazero {
namespace {

// How far the estimates of some cells have moved.
struct Movement {
  double squares = 0;
  double largest = 0;

  void add(const double change) {
    squares += change * change;
    largest = std::max(largest, std::fabs(change));
  }
};

class LatentAmounts final : public LatentRows {
 public:
  explicit LatentAmounts(CensoredTable& table) : table_(table) {
    if (table.has_remainders()) {
      paces_.ones(table.rows());
      last_moves_.zeros(table.count_unknowns());
    }
    sites_.reserve(table.count_unknowns());
    for (std::size_t i = 0; i < table.rows(); ++i) {
      for (const Unknown& cell : table.unknowns(i)) {
        sites_.push_back({table.logs().at(cell.part, i),
                          cell.bounds.bounded() ? kStartVariance : kUninformative});
      }
    }
  }

  Observations observations(const arma::uvec& rows, const arma::vec& noise) const override {
    Observations result{arma::mat(table_.logs().cols(rows)).t(),
                        arma::mat(rows.n_elem, noise.n_elem, arma::fill::none)};
    result.weight.each_row() = arma::rowvec(1 / noise.t());
    for (arma::uword k = 0; k < rows.n_elem; ++k) {
      std::size_t at = table_.first_unknown(rows[k]);
      for (const Unknown& cell : table_.unknowns(rows[k])) {
        const Site site = sites_[at++];
        result.value.at(k, cell.part) = site.value;
        result.weight.at(k, cell.part) = 1 / (noise[cell.part] + site.variance);
      }
    }
    return result;
  }

  double refine(const arma::uword i, const Fitted& fit, const arma::uword k,
                const arma::vec& noise) override {
    return move_sites(i, fit, k, noise).largest;
  }

  Movement move_sites(const arma::uword i, const Fitted& fit, const arma::uword k,
                      const arma::vec& noise) {
    table_.refresh_bounds(i);
    const Unknowns cells = table_.unknowns(i);
    Site* const sites = sites_.data() + table_.first_unknown(i);
    const auto cavity_of = [&](const std::size_t a) {
      return cavity(moments_at(fit, k, cells[a].part), sites[a], noise[cells[a].part]);
    };
    std::vector<Moments> joint;
    if (table_.has_remainder(i)) {
      for (std::size_t a = 0; a < cells.size(); ++a) joint.push_back(cavity_of(a));
      joint = share_remainder(i, joint);
    }
    const double pace = joint.empty() ? 1 : paces_[i];
    Movement movement;
    for (std::size_t a = 0; a < cells.size(); ++a) {
      const Moments prior = cavity_of(a);
      const Moments posterior = joint.empty() ? moments_within(prior, cells[a].bounds) : joint[a];
      sites[a] = damped(sites[a], site_between(prior, posterior), pace);
      double& estimate = table_.logs().at(cells[a].part, i);
      movement.add(posterior.mean - estimate);
      estimate = posterior.mean;
    }
    return movement;
  }

 private:
  // Cells that share both a remainder and their factors can swing to and fro. A row that turns back
  // halves its pace, and regains it slowly.
  std::vector<Moments> share_remainder(const arma::uword i, const std::vector<Moments>& cavities) {
    const arma::vec before = table_.estimates(i);
    std::vector<Moments> joint =
        moments_given_remainder(table_.unknowns(i), table_.remainder(i), cavities, before);
    double* const last = last_moves_.memptr() + table_.first_unknown(i);
    double along = 0;
    for (std::size_t a = 0; a < joint.size(); ++a) {
      along += last[a] * (joint[a].mean - before[a]);
      last[a] = joint[a].mean - before[a];
    }
    paces_[i] = along < 0 ? paces_[i] / 2 : std::min(1.0, 1.05 * paces_[i]);
    return joint;
  }

  CensoredTable& table_;
  std::vector<Site> sites_;
  arma::vec paces_;       // by row, where rows have remainders
  arma::vec last_moves_;  // by unknown cell, likewise
};

Columns columns_of_logs(const CensoredTable& table) {
  return {table.rows(), table.parts(),
          [&table](const Range parts) { return arma::mat(table.logs().rows(span_of(parts)).t()); }};
}

class AmountLearner {
 public:
  AmountLearner(CensoredTable& table, const arma::uword max_rank, const int threads)
      : table_(table),
        threads_(threads),
        standard_(table.design()),
        design_(standard_.z.t()),
        model_(start_factors(columns_of_logs(table), design_, max_rank)),
        latent_(table) {}

  // Returns the root mean square change of the estimates, or that of the noise if it is larger.
  double step() {
    update_parts(update_rows());
    const arma::vec noise = model_.noise;
    const double change = update_sites_and_noise();
    model_.parts.transform(standard_axes(rows_, model_).of_parts, threads_);
    const arma::vec noise_change = arma::sqrt(model_.noise) - arma::sqrt(noise);
    return std::max(change, std::sqrt(arma::accu(arma::square(noise_change)) / noise.n_elem));
  }

  FactorModel finish() {
    restore_design(model_, standard_, threads_);
    return std::move(model_);
  }

 private:
  // Runs body(lane, chunk) over the rows. A lane takes its chunks in order, so it may keep sums.
  template <typename Body>
  void by_lanes(const Body& body) const {
    const std::size_t size = std::max<std::size_t>(chunk_size(table_.parts()), 16);
    for_each_lane(table_.rows(), threads_, [&](const std::size_t lane, const Range range) {
      for_each_chunk(range, size, 1, [&](const Range chunk) { body(lane, chunk); });
    });
  }

  // Returns the evidence on the parts that the new rows give.
  Evidence update_rows() {
    const Range parts{0, table_.parts()};
    rows_.set_size(table_.rows(), model_.parts.width());
    std::vector<Evidence> sums(count_lanes(table_.rows()), Evidence(parts.size, rows_.width()));
    by_lanes([&](const std::size_t lane, const Range chunk) {
      const Observations observed = latent_.observations(positions_in(chunk), model_.noise);
      const Side rows = learn_rows(Evidence(observed, model_.parts), design_.rows(span_of(chunk)));
      rows_.set_slice(chunk, rows);
      sums[lane].add(parts, Evidence(observed.transposed(), rows));
    });
    for (std::size_t lane = 1; lane < sums.size(); ++lane) sums[0].add(parts, sums[lane]);
    return std::move(sums[0]);
  }

  void update_parts(const Evidence& evidence) {
    const Prior prior = learn_part_prior(model_.parts.average_second(), model_, false);
    for_each_chunk({0, table_.parts()}, kLargestChunk, threads_, [&](const Range chunk) {
      model_.parts.set_slice(chunk, learn_parts(evidence.slice(chunk), prior));
    });
  }

  // Returns the root mean square change of the estimates.
  double update_sites_and_noise() {
    const std::size_t lanes = count_lanes(table_.rows());
    arma::mat squares(table_.parts(), lanes, arma::fill::zeros), information = squares;
    arma::vec moved(lanes, arma::fill::zeros);
    by_lanes([&](const std::size_t lane, const Range chunk) {
      const Fitted fit = fitted(rows_.slice(chunk), model_.parts);
      const NoiseSums sums =
          noise_sums(latent_.observations(positions_in(chunk), model_.noise), model_.noise, fit);
      squares.col(lane) += sums.squares;
      information.col(lane) += sums.information;
      double chunk_moved = 0;
      for (arma::uword k = 0; k < chunk.size; ++k) {
        chunk_moved += latent_.move_sites(chunk.first + k, fit, k, model_.noise).squares;
      }
      moved[lane] += chunk_moved;
    });
    const NoiseSums sums{arma::sum(squares, 1), arma::sum(information, 1)};
    model_.information = sums.information;
    model_.noise = noise_posterior(sums, common_noise(model_));
    return std::sqrt(arma::accu(moved) / std::fmax(table_.count_unknowns(), 1));
  }

  CensoredTable& table_;
  int threads_;
  StandardDesign standard_;
  arma::mat design_;  // standard, and N x p
  FactorModel model_;
  LatentAmounts latent_;
  Side rows_;
};

}  // namespace

FactorFit fit_amount_factors(CensoredTable& table, const arma::uword max_rank,
                             const Control& control) {
  AmountLearner learner(table, max_rank, control.threads);
  const Convergence convergence = iterate(control, [&] { return learner.step(); });
  return {learner.finish(), convergence};
}

void complete_amounts(CensoredTable& table, const FactorModel& model, Progress& progress,
                      const int threads) {
  LatentAmounts latent(table);
  const arma::mat design = table.design().t();
  for_each_row_chunk(table.rows(), table.parts(), threads, progress, [&](const Range chunk) {
    std::vector<arma::uword> incomplete;
    for (std::size_t i = chunk.first; i < chunk.end(); ++i) {
      if (table.unknowns(i).size() > 0) incomplete.push_back(i);
    }
    settle_rows(latent, arma::uvec(incomplete), design, model);
  });
}

arma::mat factor_covariance(CensoredTable& table, const Control& control) {
  const Control rough{0.01, 100, control.progress, control.threads};
  const FactorModel model =
      fit_amount_factors(table, std::min<std::size_t>(10, table.parts() / 2), rough).model;
  const arma::mat loadings = model.loadings();
  arma::mat covariance = multiply_transposed(loadings, loadings);
  // Two parts' loadings are independent, so only the diagonal feels their uncertainty.
  covariance.diag() = model.noise;
  for (arma::uword k = 0; k < model.rank(); ++k) {
    covariance.diag() += model.parts.second.col(packed_block(model.terms + k, 1)[0]);
  }
  return double_centre(std::move(covariance));
}

}  // namespace codazero
