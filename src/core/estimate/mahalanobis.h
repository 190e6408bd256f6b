// Mahalanobis distances in subcompositions, all from one clr mean and precision matrix.
#ifndef CODAZERO_CORE_MAHALANOBIS_H
#define CODAZERO_CORE_MAHALANOBIS_H

#include "core/data/progress.h"
#include "core/data/views.h"

namespace codazero {

struct Departures {
  double* squared;              // one a row: its squared distance on the observed parts
  MatrixView<double> score;     // how many standard deviations an observed part lies from what
                                // the row's others predict; without it, `squared` loses score^2
  MatrixView<double> residual;  // clr minus mean, with each hole at its conditional expectation
};

void subcomposition_distances(const Cells& cells, const double* mean,
                              MatrixView<const double> precision, const Departures& result,
                              Progress& progress, int threads);

}  // namespace codazero

#endif
