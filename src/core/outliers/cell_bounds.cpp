#include "core/outliers/cell_bounds.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace codazero {
namespace {

constexpr double kClip = 3;
constexpr double kLeastStartSpread = 0.03;

// Of the entries that are not missing, and 0 if there is none.
template <typename Numbers>
double median_of_known(const Numbers& numbers) {
  std::vector<double> known;
  known.reserve(numbers.n_elem);
  for (const double number : numbers) {
    if (!std::isnan(number)) known.push_back(number);
  }
  if (known.empty()) return 0;
  const auto middle = known.begin() + static_cast<std::ptrdiff_t>(known.size() / 2);
  std::nth_element(known.begin(), middle, known.end());
  if (known.size() % 2 == 1) return *middle;
  return (*middle + *std::max_element(known.begin(), middle)) / 2;
}

// A median regression of one part's logs on the N x p `design`, by reweighted least squares.
arma::vec median_fit(const arma::vec& logs, const arma::mat& design) {
  const double median = median_of_known(logs);
  arma::vec fitted(logs.n_elem, arma::fill::zeros);
  const arma::uvec known = arma::find_finite(logs);
  if (design.n_cols == 1 || known.is_empty()) return fitted + median;
  const arma::mat x = design.rows(known);
  const arma::vec y = logs(known) - median;
  arma::vec weights(known.n_elem, arma::fill::ones);
  for (int step = 0; step < 8; ++step) {
    const arma::mat weighted = x.each_col() % weights;
    arma::mat normal = weighted.t() * x;
    normal.diag() += 1e-4;
    fitted = design * arma::solve(normal, weighted.t() * y, arma::solve_opts::fast);
    weights = 1 / (arma::abs(y - fitted(known)) + kLeastStartSpread);
  }
  return fitted + median;
}

// Each sample's level: the median of its N x D `logs` over those of the parts.
arma::vec median_levels(arma::mat logs, const arma::mat& design) {
  arma::vec levels(logs.n_rows, arma::fill::zeros);
  for (int sweep = 0; sweep < 2; ++sweep) {
    arma::mat residuals = logs;
    for (arma::uword j = 0; j < logs.n_cols; ++j) {
      residuals.col(j) -= median_fit(logs.col(j) - levels, design);
    }
    arma::inplace_trans(residuals);
    for (arma::uword i = 0; i < logs.n_rows; ++i) levels[i] = median_of_known(residuals.col(i));
  }
  return levels;
}

// Whether measured values crowd against the limit of a part's non-detects, as real ones do.
bool runs_down_to_limit(const CellBounds& table, const arma::uword j, const double sd) {
  const arma::rowvec upper = table.upper.row(j), lower = table.lower.row(j);
  const arma::vec limits = upper(arma::find(lower < upper && upper < kInfinity));
  if (limits.is_empty()) return false;
  const arma::vec measured = upper(arma::find(lower == upper));
  const double near = arma::accu(measured < arma::median(limits) + sd / 2);
  return near >= std::max(2.0, 0.02 * static_cast<double>(measured.n_elem));
}

}  // namespace

CellBounds::CellBounds(const Cells& cells, const Limits& limits, const arma::mat& design_rows,
                       const bool ratios)
    : lower(cells.cols(), cells.rows()),
      upper(cells.cols(), cells.rows()),
      design(design_rows.t()),
      closed(ratios) {
  for (arma::uword j = 0; j < parts(); ++j) {
    for (arma::uword i = 0; i < rows(); ++i) {
      const double value = cells(i, j);
      Interval bounds;
      if (value > 0) bounds.lower = bounds.upper = std::log(value);
      if (value == 0) bounds = limits.logs(i, j);
      lower.at(j, i) = bounds.lower;
      upper.at(j, i) = bounds.upper;
    }
  }
}

RobustStart::RobustStart(const CellBounds& table)
    : logs(table.parts(), table.rows()),
      spread(table.parts()),
      stray(table.parts(), table.rows(), arma::fill::zeros),
      reaches_limit(table.parts()) {
  const arma::mat design = table.design.t();
  arma::mat measured = table.lower.t();
  measured.elem(arma::find(measured != table.upper.t())).fill(kMissing);
  const arma::vec levels =
      table.closed ? median_levels(measured, design) : arma::vec(table.rows(), arma::fill::zeros);
  for (arma::uword j = 0; j < table.parts(); ++j) {
    const arma::vec centres = levels + median_fit(measured.col(j) - levels, design);
    const arma::vec gaps = arma::abs(measured.col(j) - centres);
    const double sd = spread[j] = std::max(1.4826 * median_of_known(gaps), kLeastStartSpread);
    // A part's non-detects are stray if it has far more than a normal law with that spread gives.
    double censored = 0, chances = 0, stated = 0;
    for (arma::uword i = 0; i < table.rows(); ++i) {
      stated += table.at(j, i).bounded() ? 1 : 0;
      if (!table.censored(j, i)) continue;
      ++censored;
      chances += normal_cdf((table.upper.at(j, i) - centres[i]) / sd);
    }
    reaches_limit[j] = runs_down_to_limit(table, j, sd) ? 1 : 0;
    const bool strays = reaches_limit[j] == 0 && 2 * censored <= stated &&
                        10 * chances * stated < censored * censored;
    for (arma::uword i = 0; i < table.rows(); ++i) {
      double estimate = measured.at(i, j);
      if (std::isnan(estimate)) {
        const bool lost = strays && table.upper.at(j, i) < centres[i] - 2 * sd;
        stray.at(j, i) = lost ? 1 : 0;
        estimate = lost ? centres[i] : moments_within({centres[i], sd * sd}, table.at(j, i)).mean;
      }
      logs.at(j, i) = std::clamp(estimate, centres[i] - kClip * sd, centres[i] + kClip * sd);
    }
  }
}

}  // namespace codazero
