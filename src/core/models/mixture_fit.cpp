#include "core/models/mixture_fit.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "core/data/design.h"
#include "core/kernels/parallel.h"
#include "core/math/linalg.h"
#include "core/models/em.h"
#include "core/models/mixture_em.h"
#include "core/models/mixture_start.h"

namespace codazero {
namespace {

// EM stops early on purpose. Where a component has next to no measurement of a part, further steps
// only carry its mean ever further under the limit.
constexpr int kMixtureSteps = 16;
constexpr double kComponentDf = 10;

// What a component's prior is worth in samples: for its mean, for the effects of covariates, and
// for its covariance.
constexpr double kMeanRows = 1;
constexpr double kEffectRows = 10;
constexpr double kCovarianceRows = 7;
constexpr double kPooling = 0.5;

// A component is not held to the table's tightest relations between parts: this much of its prior
// covariance is noise, of the size of the clr variances.
constexpr double kPriorNoise = 0.2;

// A mixture that keeps less of its vote is not worth its time in every prediction.
constexpr double kLeastVote = 0.02;

// A sample that is left out of the last step has still shaped the components in earlier ones. So,
// as in Akaike's criterion, a mixture's log-likelihood is charged 1 for each entry of its centres.
double optimism(const Mixture& mixture, const std::size_t rows) {
  const std::size_t entries = mixture.components.size() * mixture.components.front().coef.n_rows;
  return static_cast<double>(entries) / static_cast<double>(rows);
}

// The v that maximises sum log(v p + (1 - v) p0), by EM, from the logs of p and p0.
double vote_kept(const arma::vec& mixture, const arma::vec& normal, const arma::vec& weights) {
  constexpr int kSteps = 50;
  const arma::vec odds_against = arma::exp(normal - mixture);
  double vote = 0.5;
  for (int step = 0; step < kSteps && vote > kLeastVote && vote < 1; ++step) {
    const arma::vec belongs = vote / (vote + (1 - vote) * odds_against);
    vote = std::min(1.0, arma::dot(weights, belongs) / arma::accu(weights));
  }
  return vote > kLeastVote ? vote : 0;
}

void take_steps(MixtureEm& em, Progress& progress) {
  for (int step = 1; step <= kMixtureSteps; ++step) {
    em.step();
    progress.update(static_cast<double>(step) / kMixtureSteps);
  }
}

// The normal law of em.h, with its coefficients on the standard design.
Mixture first_normal(const MixtureSamples& samples, const LogRatioMoments& moments,
                     const MixtureOptions& options) {
  const auto rows = static_cast<double>(samples.table.rows());
  const arma::mat means = moments.coef * samples.table.design();
  const arma::mat coef_covariance = arma::eye(samples.z.n_rows, samples.z.n_rows) / rows;
  const Component only{1, rows + options.shrinkage, means * samples.z.t() / rows,
                       moments.covariance, coef_covariance};
  return {0, kInfinity, options.first_on_ratios, std::vector<Bend>(samples.table.parts()), {only}};
}

// Its prior adds to the law on `ratios` a level (the mean log) that is unrelated to them.
Mixture normal_on_logs(const MixtureSamples& samples, const Mixture& ratios,
                       const std::vector<Bend>& bends, const double shrinkage, Progress& progress) {
  const CensoredTable& table = samples.table;
  const auto rows = static_cast<double>(table.rows());
  const arma::rowvec levels = arma::mean(table.logs(), 0) + table.log_sums().t();
  const arma::rowvec level_coef = levels * samples.z.t() / rows;
  const arma::rowvec residuals = levels - level_coef * samples.z;
  Component start = ratios.components.front();
  start.coef.each_row() += level_coef;
  // The second term keeps a variance where all samples have one level.
  start.covariance += arma::dot(residuals, residuals) / rows +
                      arma::trace(start.covariance) / static_cast<double>(start.covariance.n_elem);
  const arma::vec coef_rows(samples.z.n_rows, arma::fill::value(kMeanRows));
  MixtureEm em(samples, {0, kInfinity, false, bends, {start}},
               {start.coef, coef_rows, start.covariance, shrinkage, 0},
               arma::ones(1, table.rows()));
  take_steps(em, progress);
  return em.mixture();
}

arma::vec left_out_of_normal(const MixtureSamples& samples, const Mixture& normal) {
  return left_out_likelihoods(samples, normal, arma::ones(1, samples.table.rows()));
}

// Bent logs if they fit better, at a charge of 1 a part. They do not where the logs are normal, or
// where dilution moves all the parts together.
Mixture best_normal_on_logs(const MixtureSamples& samples, const Mixture& ratios,
                            const MixtureOptions& options, Progress& progress) {
  Mixture straight = normal_on_logs(samples, ratios, ratios.bends, options.shrinkage, progress);
  if (!options.may_bend) return straight;
  const std::vector<Bend> bends = fit_bends(samples.table);
  const Mixture bent = normal_on_logs(samples, ratios, bends, options.shrinkage, progress);
  const double gain =
      arma::accu(left_out_of_normal(samples, bent) - left_out_of_normal(samples, straight)) +
      log_jacobian(samples.table, bends);
  return gain > static_cast<double>(bends.size()) ? bent : straight;
}

ComponentPrior prior_around(const Mixture& normal) {
  const Component& pooled = normal.components.front();
  arma::vec coef_rows(pooled.coef.n_cols, arma::fill::value(kEffectRows));
  coef_rows[0] = kMeanRows;
  arma::mat noise = arma::diagmat(double_centre(pooled.covariance));
  if (normal.on_ratios) noise = double_centre(noise);
  return {pooled.coef, coef_rows, (1 - kPriorNoise) * pooled.covariance + kPriorNoise * noise,
          kCovarianceRows, kPooling};
}

// The share of the work that the normal laws take.
constexpr double kNormalShare = 0.1;

// The normal laws, on ratios and then on logs, followed by the mixtures that kept a vote.
std::vector<Mixture> fit_plans(const MixtureSamples& samples, const LogRatioMoments& pooled,
                               const MixtureOptions& options, Progress& progress) {
  const std::vector<MixturePlan>& plans = options.plans;
  std::vector<Mixture> mixtures{first_normal(samples, pooled, options)};
  if (plans.empty()) {
    mixtures.front().weight = 1;
    return mixtures;
  }
  const auto on_ratios = [](const MixturePlan& plan) { return plan.on_ratios; };
  if (!std::all_of(plans.begin(), plans.end(), on_ratios)) {
    Stage stage(progress, 0, kNormalShare);
    mixtures.push_back(best_normal_on_logs(samples, mixtures.front(), options, stage));
  }
  arma::mat baselines(samples.table.rows(), mixtures.size());
  for (arma::uword scale = 0; scale < baselines.n_cols; ++scale) {
    baselines.col(scale) = left_out_of_normal(samples, mixtures[scale]);
  }
  // The mixtures share the threads, which then wait for each other far less than within one.
  const MixtureSamples unthreaded{samples.table, samples.z, samples.weights, 1};
  const MixtureStart start(samples.table, pooled);
  std::vector<MixtureEm> fits;
  fits.reserve(plans.size());
  for (const MixturePlan& plan : plans) {
    const Mixture& normal = mixtures[plan.on_ratios ? 0 : 1];
    Mixture begun = normal;
    begun.df = kComponentDf;
    fits.emplace_back(plans.size() > 1 ? unthreaded : samples, begun, prior_around(normal),
                      start.partition(plan.components, plan.seed));
  }
  Stage stage(progress, kNormalShare, 1);
  for (int step = 1; step <= kMixtureSteps; ++step) {
    parallel_for(fits.size(), samples.threads, [&](const std::size_t m) { fits[m].step(); });
    stage.update(static_cast<double>(step) / kMixtureSteps);
  }
  const double vote = 1 / static_cast<double>(plans.size());
  for (std::size_t m = 0; m < plans.size(); ++m) {
    const MixtureEm& em = fits[m];
    const arma::uword scale = plans[m].on_ratios ? 0 : 1;
    const arma::vec likelihoods = left_out_likelihoods(samples, em.mixture(), em.memberships()) -
                                  optimism(em.mixture(), samples.table.rows());
    const double kept = vote_kept(likelihoods, baselines.col(scale), samples.weights);
    mixtures[scale].weight += vote * (1 - kept);
    if (kept > 0) mixtures.emplace_back(em.mixture()).weight = vote * kept;
  }
  return mixtures;
}

}  // namespace

MixtureFit fit_mixtures(CensoredTable& table, const arma::vec& weights,
                        const MixtureOptions& options, const Control& control) {
  Stage stage(control.progress, 0, options.plans.empty() ? 1 : kNormalShare);
  const Control staged{control.tolerance, control.max_iterations, stage, control.threads};
  const EmFit pooled =
      fit_em(table, weights, {kInfinity, options.first_on_ratios}, options.shrinkage, staged);
  const StandardDesign design(table.design());
  const MixtureSamples samples{table, design.z, weights, control.threads};
  std::vector<Mixture> mixtures =
      fit_plans(samples, pooled.model.moments, options, control.progress);
  for (Mixture& mixture : mixtures) {
    for (Component& component : mixture.components) {
      component.coef = component.coef * design.transform;
      component.coef_covariance =
          design.transform.t() * component.coef_covariance * design.transform;
    }
  }
  return {mixtures, pooled.convergence};
}

}  // namespace codazero
