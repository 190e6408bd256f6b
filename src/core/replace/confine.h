// Holding inserted values v inside their bounds l < v < u, and their sum inside a row's room R.
// Where they pass it, the largest are lowered to a common excess c over their lower bounds,
//
//   v_k <- l_k + min(v_k - l_k, c),   with c such that sum v_k = R,
//
// so that a missing major part gives way and the trace elements beside it do not.
#ifndef CODAZERO_CORE_CONFINE_H
#define CODAZERO_CORE_CONFINE_H

#include <vector>

#include "core/armadillo.h"
#include "core/data/grid.h"
#include "core/data/table_view.h"

namespace codazero {

// Any of them may be empty.
struct Confinement {
  Grid lower;    // missing for a cell that has none
  Grid upper;    // of the cells that have a lower bound
  Grid ceiling;  // of every cell
  Grid room;     // per row
  Grid least;    // what a cell without a lower bound gets in a row that has no room
  Grid slack;    // the most that such cells get together
};

struct ConfinedRows {
  std::vector<arma::uword> lowered;  // by the ceiling or the room
  std::vector<arma::uword> full;     // those that have no room
};

// The inserted values are those that are positive in `filled` and not in `table`.
ConfinedRows confine(const Cells& table, const Confinement& bounds, arma::mat& filled);

}  // namespace codazero

#endif
