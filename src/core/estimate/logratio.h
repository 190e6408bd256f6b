// Log-ratio coordinates and their inverses. A cell that is not positive has no log, and makes
// missing just those coordinates that involve it.
#ifndef CODAZERO_CORE_LOGRATIO_H
#define CODAZERO_CORE_LOGRATIO_H

#include <cstddef>

#include "core/data/views.h"

namespace codazero {

// `result` may be the memory of `cells` itself.
void clr(const Cells& cells, MatrixView<double> result, int threads);

void alr(const Cells& cells, std::size_t reference, MatrixView<double> result, int threads);

// Each part against all those after it, by running sums: O(ND).
void pivot_coordinates(const Cells& cells, MatrixView<double> result, int threads);
void pivot_to_clr(const Cells& coordinates, MatrixView<double> result);

// The logs times `basis`, whose zeros are skipped.
void balances(const Cells& cells, MatrixView<const double> basis, MatrixView<double> result,
              int threads);

// Each row's exponentials, closed to 1 without overflow. Missing cells stay missing.
void closed_exp(const Cells& logs, MatrixView<double> result, int threads);

}  // namespace codazero

#endif
