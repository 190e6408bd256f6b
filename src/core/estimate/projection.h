// The projection estimators of the clr mean and covariance (2008 paper, section 4.2). A row
// contributes through P = diag(o) - oo'/k, the projector on its k observed (positive) parts.
#ifndef CODAZERO_CORE_PROJECTION_H
#define CODAZERO_CORE_PROJECTION_H

#include <cstddef>
#include <vector>

#include "core/data/patterns.h"
#include "core/data/progress.h"
#include "core/data/views.h"
#include "core/math/conjugate_gradient.h"

namespace codazero {

struct ProjectionMean {
  Vector clr;
  std::vector<std::size_t> block;  // log-ratios are determined within a block, not between blocks
  bool converged;
};

// Solves sum(P) m = sum(P log x), with the solution of least norm.
ProjectionMean projection_mean(const Cells& cells, const Patterns& patterns);

struct ProjectionVariance {
  Vector clr;       // D x D
  Vector together;  // D x D: the number of rows in which two parts are both observed
  bool converged;
};

// Solves sum(P S P) = sum(P d d' P) / 2 over all pairs of rows, where d is the difference of
// their logs and P projects on the parts that both have, with the solution of least norm.
ProjectionVariance projection_variance(const Cells& cells, const Patterns& patterns,
                                       Progress& progress, int threads);

// For each row, the mean over its observed parts of log x - clr: the log of the factor that
// scales the composition `clr` to the row.
Vector row_levels(const Cells& cells, const double* clr);

}  // namespace codazero

#endif
