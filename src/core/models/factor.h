// A factor model for latent logs: row level + part mean + factors . loadings + the part's noise.
// Variational Bayes fits it in time linear in the cells. Each factor's loadings have a variance
// of their own, so the data choose the shrinkage and switch off the factors that they don't need.
// Cells that are not exact enter by expectation propagation.
#ifndef CODAZERO_CORE_FACTOR_H
#define CODAZERO_CORE_FACTOR_H

#include <cstddef>
#include <cstdint>

#include "core/math/iteration.h"
#include "core/models/bilinear.h"
#include "core/models/latent.h"

namespace codazero {

struct FactorModel {
  Side parts;
  Vector noise;     // each part's own variance
  Vector noise_df;  // how many rows' worth is known of it
};

struct FactorFit {
  FactorModel model;
  Convergence convergence;
};

// The rank is at most the smaller side of the table less 2. With `pooled_means` the part means
// share a normal prior, which a part that is never seen needs.
FactorFit fit_factors(LatentTable& table, std::size_t max_rank, bool pooled_means,
                      const Control& control);

// Leaves each cell's expected log in the table, row by row.
void complete_factors(LatentTable& table, const FactorModel& model, Progress& progress,
                      int threads);

// Draws the parameters, and then the latent log of every count.
void draw_count_logs(const Cells& counts, FactorModel model, std::uint64_t seed,
                     MatrixView<double> logs, Progress& progress, int threads);

}  // namespace codazero

#endif
