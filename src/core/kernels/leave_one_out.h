// The pass over a table of counts that gives the strength of the geometric prior.
#ifndef CODAZERO_CORE_LEAVE_ONE_OUT_H
#define CODAZERO_CORE_LEAVE_ONE_OUT_H

#include "core/armadillo.h"
#include "core/data/table_view.h"

namespace codazero {

// For each row, the mean log of the parts' totals without that row. A part that is seen in no
// other row counts as `unseen`. Four times as fast as in Armadillo.
arma::vec leave_one_out_mean_logs(const Cells& counts, const arma::mat& totals, double unseen,
                                  int threads);

}  // namespace codazero

#endif
