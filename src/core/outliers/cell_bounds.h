// What a table states about the log of each cell. A sample (a row in R) is a COLUMN here.
#ifndef CODAZERO_CORE_CELL_BOUNDS_H
#define CODAZERO_CORE_CELL_BOUNDS_H

#include "core/armadillo.h"
#include "core/data/censored.h"
#include "core/data/table_view.h"
#include "core/math/normal.h"

namespace codazero {

// The two bounds are equal for a measured cell, and both infinite for a missing one.
struct CellBounds {
  CellBounds(const Cells& cells, const Limits& limits, const arma::mat& design_rows, bool ratios);

  arma::uword parts() const { return lower.n_rows; }
  arma::uword rows() const { return lower.n_cols; }
  Interval at(const arma::uword j, const arma::uword i) const {
    return {lower.at(j, i), upper.at(j, i)};
  }
  bool measured(const arma::uword j, const arma::uword i) const {
    return lower.at(j, i) == upper.at(j, i);
  }
  bool censored(const arma::uword j, const arma::uword i) const {
    return !measured(j, i) && at(j, i).bounded();
  }

  arma::mat lower;   // D x N
  arma::mat upper;   // D x N
  arma::mat design;  // p x N, with the intercept first
  bool closed;       // whether only the ratios in a sample count
};

// A first guess at the table without its wrong cells, from each part's median and spread.
struct RobustStart {
  explicit RobustStart(const CellBounds& table);

  arma::mat logs;    // D x N: clipped at three standard deviations, with unknown cells filled in
  arma::vec spread;  // each part's standard deviation
  arma::umat stray;  // D x N: the non-detects whose limit is far under all that the part suggests
  arma::uvec reaches_limit;  // whether a part's measured values run down to its limit
};

}  // namespace codazero

#endif
