// Where the factor model starts: the principal components of the logs, less their rows' levels and
// what the design explains. They do not depend on the order of the table.
#ifndef CODAZERO_CORE_FACTOR_START_H
#define CODAZERO_CORE_FACTOR_START_H

#include "core/data/columns.h"
#include "core/models/factor.h"

namespace codazero {

// `design` is standard, and N x p. The rank leaves the table's rows and parts two degrees of
// freedom each.
FactorModel start_factors(const Columns& logs, const arma::mat& design, arma::uword max_rank);

}  // namespace codazero

#endif
