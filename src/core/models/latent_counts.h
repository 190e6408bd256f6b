// The latent logs of counts under a fitted factor model (see factor_counts.h): their posterior
// moments, and draws for multiple imputation.
#ifndef CODAZERO_CORE_LATENT_COUNTS_H
#define CODAZERO_CORE_LATENT_COUNTS_H

#include <cstdint>

#include "core/armadillo.h"
#include "core/data/progress.h"
#include "core/data/table_view.h"
#include "core/models/factor.h"

namespace codazero {

// Some rows to treat: their counts, and their design.
struct CountRows {
  const Cells& counts;
  const arma::mat& design;
};

// Writes the posterior mean of every cell's log, and the trust in it.
void estimate_count_logs(const CountRows& rows, const FactorModel& model, arma::mat& mean,
                         arma::mat& trust, Progress& progress, int threads);

// Draws the parameters, then each row's vector, and then its logs, none of them under `least`.
void draw_count_logs(const CountRows& rows, FactorModel model, const arma::mat& least,
                     std::uint64_t seed, arma::mat& logs, Progress& progress, int threads);

}  // namespace codazero

#endif
