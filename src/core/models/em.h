// EM for normal or Student log-ratios with censored and missing cells.
#ifndef CODAZERO_CORE_EM_H
#define CODAZERO_CORE_EM_H

#include <cstdint>
#include <optional>

#include "core/data/censored.h"
#include "core/kernels/vectors.h"
#include "core/math/iteration.h"

namespace codazero {

struct NormalModel {
  Vector mean;        // clr
  Vector covariance;  // clr, D x D; for Student rows the scatter matrix
  double df;          // infinite for the normal
};

struct EmFit {
  NormalModel model;
  Convergence convergence;
};

// `weights` has one positive number a row, and `shrinkage` is the prior's worth in rows.
EmFit fit_em(CensoredTable& table, const double* weights, double df, double shrinkage,
             const Control& control);

// Puts each hole's expected log in the table, or with a `seed` a random one.
void complete_em(CensoredTable& table, const NormalModel& model, std::optional<std::uint64_t> seed,
                 Progress& progress, int threads);

}  // namespace codazero

#endif
