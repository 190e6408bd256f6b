// Each part on its own, censored from below.
#ifndef CODAZERO_CORE_UNIVARIATE_H
#define CODAZERO_CORE_UNIVARIATE_H

#include <cstddef>

#include "core/data/views.h"
#include "core/kernels/vectors.h"

namespace codazero {

// The logs of one part's observed values, and of the limits of its zeros, both sorted.
struct PartSample {
  Vector observed;
  Vector limits;
};

PartSample sample_part(const Cells& cells, const Grid& limits, std::size_t part);

struct Lognormal {
  double mean;
  double sd;  // missing if the likelihood has no maximum
};

Lognormal fit_lognormal(const PartSample& sample);

// The Kaplan-Meier estimate, from the right. At each distinct observed log: the probability of
// that or less. `unplaced` lies under the smallest.
struct StepCurve {
  Vector logs;
  Vector cumulative;
  double unplaced;
};

StepCurve fit_kaplan_meier(const PartSample& sample);

}  // namespace codazero

#endif
