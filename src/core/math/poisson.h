// One count c, Poisson with mean exp(z), where z is normal. Given the count, z has the density
//
//   p(z | c)  proportional to  exp(c z - exp(z)) N(z; mean, variance).
#ifndef CODAZERO_CORE_POISSON_H
#define CODAZERO_CORE_POISSON_H

#include "core/math/normal.h"
#include "core/math/random.h"

namespace codazero {

// The mean and variance of z, given the count and its normal `prior`.
Moments log_given_count(Moments prior, double count);

// One draw of z, under a prior that is cut off below `least`.
double draw_log_given_count(Moments prior, double count, double least, Random& random);

}  // namespace codazero

#endif
