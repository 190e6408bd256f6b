// The factor model of factor.h for counts, which are Poisson given their latent logs:
//
//   c_ij ~ Poisson(exp(z_ij)).
//
// The rows' levels take up their depths, so the proportions are logistic normal. A missing count
// says nothing.
#ifndef CODAZERO_CORE_FACTOR_COUNTS_H
#define CODAZERO_CORE_FACTOR_COUNTS_H

#include "core/armadillo.h"
#include "core/data/columns.h"
#include "core/math/iteration.h"
#include "core/models/factor.h"

namespace codazero {

// The fit keeps nothing for a zero, so its memory grows with the other counts alone.
FactorFit fit_count_factors(const Columns& counts, const arma::mat& design, arma::uword max_rank,
                            const Control& control);

}  // namespace codazero

#endif
