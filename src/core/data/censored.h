// A table of logs with holes, each under a bound or free: what the models for amounts work on.
#ifndef CODAZERO_CORE_CENSORED_H
#define CODAZERO_CORE_CENSORED_H

#include <cstddef>
#include <vector>

#include "core/data/views.h"
#include "core/kernels/vectors.h"

namespace codazero {

// How uncertain a hole's log is taken to be before any fit.
inline constexpr double kStartVariance = 0.25;

struct Limits {
  Grid limit;   // of the zeros; a zero with a missing limit is free, and is not filled
  Grid target;  // per row: its total if it was closed without its zeros, and else missing
  bool fills_missing;
};

struct Hole {
  std::size_t part;
  double limit;  // log: of the share of the filled row if that is closed, and else as `bound`
  double bound;  // on the scale of the row's logs; infinite for a free hole
  bool filled;
};

class CensoredTable {
 public:
  // A bounded hole starts at 0.65 of its limit, and a free one at its row's level. A row's holes
  // are in the order of `key`, one number a part, or by default of the starting means: sweeps over
  // them then do not depend on the order of the columns.
  CensoredTable(const Cells& cells, const Limits& limits, const double* key = nullptr);

  std::size_t rows() const { return log_sums_.size(); }
  std::size_t parts() const { return parts_; }

  // Logs of the shares of the row's observed sum, with the current estimates in the holes.
  double* row(const std::size_t i) { return &logs_[i * parts_]; }
  const double* row(const std::size_t i) const { return &logs_[i * parts_]; }

  std::size_t total_holes() const { return holes_.size(); }
  std::size_t first_hole(const std::size_t i) const { return start_[i]; }
  std::size_t count_holes(const std::size_t i) const { return start_[i + 1] - start_[i]; }
  const Hole* holes(const std::size_t i) const { return holes_.data() + start_[i]; }

  // In a closed row a limit is a share of the whole, so its ratio to the observed parts grows
  // with what the other holes hold.
  void refresh_bounds(std::size_t i);

  // The clr mean of the rows as they stand.
  Vector mean() const;

  // The estimates in the units of the table, and zero in the other cells.
  void write_holes(MatrixView<double> result) const;

 private:
  void place_free_holes(const double* mean);

  std::size_t parts_;
  Vector logs_;
  Vector log_sums_;
  std::vector<char> closed_;
  std::vector<Hole> holes_;
  std::vector<std::size_t> start_;
};

}  // namespace codazero

#endif
