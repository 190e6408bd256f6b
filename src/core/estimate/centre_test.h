// A permutation test of whether groups have one centre, after Stefelova, Palarea-Albaladejo and
// Martin-Fernandez (2026). For every log-ratio of two parts and every two groups, Welch's t is
// taken on the rows that have both parts, and turned into a normal deviate z (see math/welch.h).
// The statistic is their power mean,
//
//   T = mean(z^4)^(1/4),
//
// which lies between the mean square, best when all parts differ a little, and the maximum, best
// when one part differs.
#ifndef CODAZERO_CORE_CENTRE_TEST_H
#define CODAZERO_CORE_CENTRE_TEST_H

#include <cstddef>
#include <cstdint>

#include "core/armadillo.h"
#include "core/data/progress.h"
#include "core/data/table_view.h"

namespace codazero {

struct Grouping {
  arma::uvec labels;  // each row's group, from 0
  // Whether the groups are the patterns of zeros. A group then keeps its pattern when the rows are
  // shuffled, so that every permutation makes the same comparisons.
  bool by_zeros;
};

// For each log-ratio under the true labels, the comparison of the two groups that differ most. NaN
// where no two can be compared.
struct RatioTable {
  arma::umat parts;   // 2 rows
  arma::umat groups;  // 2 rows
  arma::vec difference;
  arma::vec t;
  arma::vec df;
  arma::vec z_squared;
  arma::vec pooled;  // the sum of z^4 over all its comparisons
};

struct CentreTest {
  // The first element is for the true labels, and the others for the permutations.
  arma::vec statistic;  // T; NaN where nothing can be compared
  arma::vec largest;    // the largest z^2
  RatioTable log_ratios;
};

// Every row must have two observed parts.
CentreTest centre_test(const Cells& cells, const Grouping& grouping, std::size_t permutations,
                       std::uint64_t seed, Progress& progress, int threads);

}  // namespace codazero

#endif
