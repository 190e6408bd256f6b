// The Bayes factor that a cell is wrong. Given the rest of its sample, a right cell misses its
// forecast by e, with Student density f. A wrong one is shifted by s as well, so
//
//   evidence = log( E f(e - s) / f(e) ),
//
// where half of the prior on s lies on powers of ten, and half is spread over 2 to 1,000 times
// either way. A wrong non-detect could stand for any value, so its evidence is -log P(bounds).
#ifndef CODAZERO_CORE_CELL_EVIDENCE_H
#define CODAZERO_CORE_CELL_EVIDENCE_H

#include <vector>

#include "core/armadillo.h"
#include "core/math/normal.h"

namespace codazero {

// How the right cells of one part miss their forecasts, in the forecasts' standard deviations.
struct Misses {
  double scale = 1;
  double df = 8;
};

class CellLaw {
 public:
  CellLaw(Moments forecast, Misses misses);

  double sd() const { return sd_; }
  double evidence_against(double log_value) const;
  double evidence_against(Interval bounds) const;

 private:
  double kernel(double miss) const;
  double normal_score(double miss) const;

  double mean_;
  double sd_;
  double df_;
};

// The scale and the tails of each part, from D x N standardised misses and their weights, which
// are 0 for the cells that do not count. A part with few cells follows the others.
std::vector<Misses> fit_misses(const arma::mat& misses, const arma::mat& weights);

}  // namespace codazero

#endif
