// What a table and a grid of limits say about the table's zeros.
#ifndef CODAZERO_CORE_LIMITS_H
#define CODAZERO_CORE_LIMITS_H

#include "core/armadillo.h"
#include "core/data/grid.h"
#include "core/data/table_view.h"

namespace codazero {

// For each part: the range of the numbers that a grid has at its zeros, and how many zeros have
// none.
struct GridAtZeros {
  arma::vec least;
  arma::vec most;
  arma::vec lacking;
};

// `skipped` is null, or is 1 at the cells that do not count and 0 elsewhere.
GridAtZeros grid_at_zeros(const Cells& table, const Grid& grid, const Cells* skipped);

// Each row's smallest positive value, and missing where it has none.
arma::vec row_minima(const Cells& table);

}  // namespace codazero

#endif
