// Euclidean distances between rows of coordinates, ||x_i - y_j||. On centred log-ratios this is
// the Aitchison distance (as in Martin-Fernandez et al., 2003).
#ifndef CODAZERO_CORE_DISTANCE_H
#define CODAZERO_CORE_DISTANCE_H

#include <cstddef>

#include "core/armadillo.h"
#include "core/data/progress.h"

namespace codazero {

// The lower triangle, column after column.
void pair_distances(const arma::mat& x, arma::vec& result, Progress& progress, int threads);

// Rows of `x` by rows of `y`.
void cross_distances(const arma::mat& x, const arma::mat& y, arma::mat& result, Progress& progress,
                     int threads);

// The sum over pairs of rows of (distance in x - distance in y)^2, in O(N) memory. Only the first
// `changed` rows may differ between the two.
double squared_distance_change(const arma::mat& x, const arma::mat& y, std::size_t changed,
                               Progress& progress, int threads);

}  // namespace codazero

#endif
