// Sharing out what a closed row has left (Martin-Fernandez, Barcelo-Vidal and Pawlowsky-Glahn,
// 2003, Table 6). Each inserted value is a lower bound l, often 0, and an excess e over it. Cells
// under a limit keep their values, and those without one (lost, or above a limit) take the rest:
//
//   v_k <- l_k + t e_k,   with t such that sum v_k = R.
//
// The cells under a limit give way too, where they would leave the others next to nothing.
#ifndef CODAZERO_CORE_REMAINDER_H
#define CODAZERO_CORE_REMAINDER_H

#include "core/armadillo.h"
#include "core/data/grid.h"
#include "core/data/table_view.h"

namespace codazero {

struct Remainders {
  Grid sum;    // R for each row, which exceeds the row's lower bounds; missing to leave the row
  Grid lower;  // missing for a cell that has none. It may be empty
  Grid upper;  // of the cells that have a lower bound
};

// The inserted values are those that are positive in `filled` and not in `table`.
void share_remainders(const Cells& table, const Remainders& remainders, arma::mat& filled);

}  // namespace codazero

#endif
