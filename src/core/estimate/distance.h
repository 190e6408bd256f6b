// Euclidean distances between rows of coordinates.
#ifndef CODAZERO_CORE_DISTANCE_H
#define CODAZERO_CORE_DISTANCE_H

#include "core/data/progress.h"
#include "core/data/views.h"

namespace codazero {

using Coordinates = MatrixView<const double>;

// The lower triangle, column after column.
void pair_distances(Coordinates x, double* result, Progress& progress, int threads);

// Rows of `x` by rows of `y`.
void cross_distances(Coordinates x, Coordinates y, MatrixView<double> result, Progress& progress,
                     int threads);

// The sum over pairs of rows of (distance in x - distance in y)^2, in O(N) memory. Only the first
// `changed` rows may differ between the two.
double squared_distance_change(Coordinates x, Coordinates y, std::size_t changed,
                               Progress& progress, int threads);

}  // namespace codazero

#endif
