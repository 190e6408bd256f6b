// Dirichlet priors for counts (Martin-Fernandez et al., 2015).
#ifndef CODAZERO_CORE_DIRICHLET_H
#define CODAZERO_CORE_DIRICHLET_H

#include <vector>

#include "core/data/views.h"

namespace codazero {

// Each part's smallest positive share of a row's total; infinite for an empty part.
std::vector<double> smallest_shares(const Cells& counts, const double* row_totals, int threads);

// For each row, the mean log of the column totals without that row, formula (3.2). A part that
// is seen in no other row counts as `unseen`.
void leave_one_out_mean_logs(const Cells& counts, const double* column_totals, double unseen,
                             double* result, int threads);

// Formula (2.1): counts plus the row's strength times the prior, closed to 1.
void posterior_means(const Cells& counts, const Grid& prior, const Grid& strength,
                     MatrixView<double> result);

}  // namespace codazero

#endif
