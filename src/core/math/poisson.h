// One count, Poisson given a latent normal log.
#ifndef CODAZERO_CORE_POISSON_H
#define CODAZERO_CORE_POISSON_H

#include "core/math/normal.h"
#include "core/math/random.h"

namespace codazero {

// The mean and variance of the log, given the count and its normal `prior`.
Moments log_given_count(Moments prior, double count);

double draw_log_given_count(Moments prior, double count, Random& random);

}  // namespace codazero

#endif
