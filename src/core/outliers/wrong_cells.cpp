#include "core/outliers/wrong_cells.h"

#include <algorithm>
#include <cmath>

#include "core/kernels/parallel.h"
#include "core/outliers/sample_judge.h"

namespace codazero {
namespace {

constexpr int kSingleRounds = 3;
constexpr int kMixtureRounds = 2;
// The prior share of wrong cells, and its weight in cells.
constexpr double kWrongShare = 0.003;
constexpr double kShareCells = 500;
constexpr double kLostShare = 0.002;
constexpr double kLostRows = 50;

SearchState first_state(const CellBounds& table, const RobustStart& start) {
  const arma::mat blank(table.parts(), table.rows(), arma::fill::zeros);
  SearchState state{{start.logs, std::vector<Doubt>(table.rows())},
                    start.logs,
                    blank,
                    start.stray,
                    blank,
                    {blank, blank, blank, blank, blank, {}, arma::vec(table.rows())}};
  for (arma::uword i = 0; i < table.rows(); ++i) {
    for (arma::uword j = 0; j < table.parts(); ++j) {
      if (table.measured(j, i)) {
        state.site_logs.at(j, i) = table.lower.at(j, i);
        state.site_precision.at(j, i) = kInfinity;
      } else if (table.censored(j, i)) {
        state.site_logs.at(j, i) = table.at(j, i).clamp(start.logs.at(j, i));
        state.site_precision.at(j, i) = 4 / (start.spread[j] * start.spread[j]);
      }
    }
    Doubt& doubt = state.mended.doubts[i];
    doubt.parts = arma::find_finite(state.site_precision.col(i));
    doubt.covariance = arma::diagmat(arma::square(start.spread(doubt.parts)) / 4);
  }
  return state;
}

double log_odds_of(const double share) { return std::log(share / (1 - share)); }

// The prior log odds that a part was not analysed in a row, if so many of its zeros seem `lost`.
// Without its real non-detects, a part would seem never to be low, and confirm that they are lost.
double lost_odds(const CellBounds& table, const RobustStart& start, const arma::uword j,
                 const double lost) {
  const double share =
      (lost + kLostShare * kLostRows) / (static_cast<double>(table.rows()) + kLostRows);
  return log_odds_of(start.reaches_limit[j] != 0 ? std::min(share, 5 * kLostShare) : share);
}

// Learns from a round's verdicts, and gives each part's variance about its forecasts.
arma::vec learn_errors(const CellBounds& table, const RobustStart& start, const SearchState& state,
                       ErrorModel& errors) {
  const CellVerdicts& verdicts = state.verdicts;
  const arma::mat wrong = 1 / (1 + arma::exp(-verdicts.log_odds));
  const arma::mat measured = arma::conv_to<arma::mat>::from(table.lower == table.upper);
  const arma::mat right = measured % (1 - wrong);
  arma::mat misses = (table.lower - verdicts.expected) / state.forecast_sd;
  misses.elem(arma::find(measured == 0)).zeros();
  errors.misses = fit_misses(misses, right);
  const double share = (arma::accu(wrong % measured) + kWrongShare * kShareCells) /
                       (arma::accu(measured) + kShareCells);
  errors.measured_odds = log_odds_of(std::min(share, 0.1));
  arma::vec noise(table.parts());
  for (arma::uword j = 0; j < table.parts(); ++j) {
    const double lost = arma::dot(wrong.row(j), 1 - measured.row(j));
    errors.censored_odds[j] = lost_odds(table, start, j, lost);
    const double sd =
        CellLaw({0, std::pow(arma::median(state.forecast_sd.row(j)), 2)}, errors.misses[j]).sd();
    noise[j] = sd * sd;
  }
  return noise;
}

}  // namespace

CellVerdicts find_wrong_cells(const CellBounds& table, const SearchPlan& plan, Progress& progress) {
  const RobustStart start(table);
  SearchState state = first_state(table, start);
  ErrorModel errors{std::vector<Misses>(table.parts()), log_odds_of(kWrongShare),
                    arma::vec(table.parts()).fill(log_odds_of(kLostShare)), plan.least_shift};
  for (arma::uword j = 0; j < table.parts(); ++j) {
    const double lost = arma::accu(start.stray.row(j));
    errors.censored_odds[j] = lost_odds(table, start, j, lost);
  }
  arma::vec noise = arma::square(start.spread) / 2;
  SampleLaws laws(table, plan.threads);
  const int rounds = kSingleRounds + (plan.components.is_empty() ? 0 : kMixtureRounds);
  for (int round = 0; round < rounds; ++round) {
    Stage fitting(progress, (round + 0.0) / rounds, (round + 0.5) / rounds);
    Stage judging(progress, (round + 0.5) / rounds, (round + 1.0) / rounds);
    if (round > 0) noise = learn_errors(table, start, state, errors);
    if (round == kSingleRounds) laws.split(plan.components);
    laws.fit(state.mended, noise, fitting);
    for_each_chunk({0, table.rows()}, 32, plan.threads, judging, [&](const Range chunk) {
      SampleJudge judge(table, laws, errors, state);
      for (arma::uword i = chunk.first; i < chunk.end(); ++i) judge.judge(i);
    });
    if (plan.least_shift > 0 && arma::accu(state.aside) == 0) break;
  }
  state.verdicts.df.set_size(table.parts());
  for (arma::uword j = 0; j < table.parts(); ++j) state.verdicts.df[j] = errors.misses[j].df;
  return state.verdicts;
}

}  // namespace codazero
