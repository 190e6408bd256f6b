// The table that the models for amounts work on: every cell is a known log, or lies between two
// bounds. With x a sample's amounts and s the sum of the measured ones, the table holds
//
//   y = log(x / s),   lower <= y[j] <= upper for each unknown cell,   sum exp(y[j]) <= room / s,
//
// where the sum is over the cells to be filled. In a closed row that has lost values, that sum is
// known: it is the row's remainder. A sample (a row in R) is a COLUMN of the matrices here, so that
// its cells lie together.
#ifndef CODAZERO_CORE_CENSORED_H
#define CODAZERO_CORE_CENSORED_H

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/armadillo.h"
#include "core/data/grid.h"
#include "core/data/table_view.h"
#include "core/math/normal.h"

namespace codazero {

// How uncertain an unknown log is taken to be before any fit.
inline constexpr double kStartVariance = 0.25;

// What is known of the zeros and missing cells, in the units of the table.
struct Limits {
  Grid upper;    // of the zeros. Infinite above a limit; missing for a zero that is not filled
  Grid lower;    // of the zeros; missing or empty for none
  Grid target;   // per row: its total if it was closed without its zeros, and else missing
  Grid room;     // per row: the most that its filled cells may sum to; infinite or empty for none
  Grid ceiling;  // the most that any filled cell may hold; infinite or empty for none
  bool fills_missing;
  Grid remainder{};     // per row: what its filled cells sum to; missing or empty for none
  Grid remainder_sd{};  // per row: how precisely, and 0 for exactly

  // The logs of the bounds of a zero.
  Interval logs(std::size_t i, std::size_t j) const;
};

struct Unknown {
  std::uint32_t part;
  bool filled;      // false for a cell that the result will leave as it is
  Interval bounds;  // on the scale of the sample's logs, given its other estimates
  Interval stated;  // the limits: as `bounds`, but in a closed row as logs of shares of the whole
};

// The unknown cells of one sample.
struct Unknowns {
  const Unknown* first;
  std::size_t count;

  std::size_t size() const { return count; }
  const Unknown& operator[](const std::size_t a) const { return first[a]; }
  const Unknown* begin() const { return first; }
  const Unknown* end() const { return first + count; }

  // result = matrix[u, u], for the parts u of these cells. It reuses the memory of `result`.
  void select(const arma::mat& matrix, arma::mat& result) const {
    result.set_size(count, count);
    for (std::size_t b = 0; b < count; ++b) {
      for (std::size_t a = 0; a < count; ++a)
        result.at(a, b) = matrix.at(first[a].part, first[b].part);
    }
  }
};

// What a sample's filled cells sum to, over s.
struct Remainder {
  double value;  // NaN for none, and positive if it is exact
  double sd;
};

// The sum of the filled `cells`, from one log for each cell.
double filled_sum(Unknowns cells, const arma::vec& logs);

// Moves these `logs` as little as gives them that `sum`, within their bounds: the larger a cell,
// the further.
void meet_sum(Unknowns cells, double sum, arma::vec& logs);

class CensoredTable {
 public:
  // `design` is N x p, with the intercept first. A cell starts at 0.65 of its upper limit, its
  // lower limit over 0.65, the middle of the two, or if it has none at its sample's level. A
  // sample's unknown cells are in the order of `key`, one number a part, or by default of the
  // starting means: sweeps over them then do not depend on the order of the parts.
  CensoredTable(const Cells& cells, const Limits& limits, const arma::mat& design,
                const arma::vec& key = {});

  std::size_t rows() const { return logs_.n_cols; }
  std::size_t parts() const { return logs_.n_rows; }

  // D x N, with the current estimates in the unknown cells. Models write their estimates here.
  arma::mat& logs() { return logs_; }
  const arma::mat& logs() const { return logs_; }
  // Sample i's column of logs(), without a copy.
  arma::vec sample(const std::size_t i) { return {logs_.colptr(i), logs_.n_rows, false, true}; }
  // log(s) of each sample: added to its logs and bounds, it gives those of the amounts.
  const arma::vec& log_sums() const { return log_sums_; }
  // p x N, so that the mean of the logs is coef * design() for a D x p `coef`.
  const arma::mat& design() const { return design_; }

  Unknowns unknowns(const std::size_t i) const {
    return {unknowns_.data() + start_[i], start_[i + 1] - start_[i]};
  }
  // The unknown cells are numbered through the table, for what a model keeps about each.
  std::size_t count_unknowns() const { return unknowns_.size(); }
  std::size_t first_unknown(const std::size_t i) const { return start_[i]; }

  // The logs of sample i's unknown cells alone.
  arma::vec estimates(std::size_t i) const;
  void set_estimates(std::size_t i, const arma::vec& estimates);

  bool has_remainders() const { return !remainders_.empty(); }
  bool has_remainder(const std::size_t i) const {
    return has_remainders() && !std::isnan(remainders_[i].value);
  }
  Remainder remainder(const std::size_t i) const { return remainders_[i]; }

  // Updates sample i's bounds to its estimates. Call it before each sweep over the sample: in a
  // closed row a limit is a share of the whole, and in an open one the cells share the room.
  void refresh_bounds(std::size_t i);

  // The exact bounds of sample i's unknown cell `a`, were the others what logs() holds now. Gibbs
  // sampling within these keeps a draw within its limits and its room.
  Interval bounds_given_others(std::size_t i, std::size_t a) const;

  // The clr mean of the samples as they stand.
  arma::vec clr_mean() const;

  // N x D: the estimates in the units of the table, and zero in the other cells.
  void write_estimates(arma::mat& result) const;

 private:
  void read_sample(const Cells& cells, const Limits& limits, std::size_t i);
  void place_free_cells(const arma::vec& mean);
  void restart_within(std::size_t i, Unknown& cell, Interval bounds);
  void apply_ceiling(std::size_t i, const Grid& ceiling);
  void read_remainder(const Limits& limits, std::size_t i);
  void open_room(std::size_t i);
  void follow_shares(std::size_t i);
  void share_room(std::size_t i);
  double mass(std::size_t i, const Unknown& cell) const;
  double filled_mass(std::size_t i) const;
  double room_for(std::size_t i, double own, double whole) const;
  bool is_crowded(const std::size_t i) const { return !room_.is_empty() && room_[i] < kInfinity; }

  arma::mat logs_;
  arma::mat design_;
  arma::vec log_sums_;
  arma::vec room_;  // over s; empty if no sample has a bound on it
  std::vector<char> closed_;
  std::vector<Remainder> remainders_;  // empty if no sample has one
  std::vector<Unknown> unknowns_;
  std::vector<std::size_t> start_;
};

}  // namespace codazero

#endif
