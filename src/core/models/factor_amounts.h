// The factor model of factor.h for amounts. A measured cell shows its log exactly, and of any other
// it is known that
//
//   lower_ij <= z_ij <= upper_ij,
//
// where the table keeps the bounds in step with the row's total or room.
#ifndef CODAZERO_CORE_FACTOR_AMOUNTS_H
#define CODAZERO_CORE_FACTOR_AMOUNTS_H

#include "core/armadillo.h"
#include "core/data/censored.h"
#include "core/math/iteration.h"
#include "core/models/factor.h"

namespace codazero {

// Each of these leaves the expected logs of the unknown cells in the table.
FactorFit fit_amount_factors(CensoredTable& table, arma::uword max_rank, const Control& control);

void complete_amounts(CensoredTable& table, const FactorModel& model, Progress& progress,
                      int threads);

// The clr covariance about the design under a rough fit: E[V V'] + diag(noise), double centred.
arma::mat factor_covariance(CensoredTable& table, const Control& control);

}  // namespace codazero

#endif
