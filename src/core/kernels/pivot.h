// One pivot coordinate and the running sum of logs, in a single pass. With Armadillo's separate
// passes, a table of ten million cells takes 1.3 times as long.
#ifndef CODAZERO_CORE_PIVOT_H
#define CODAZERO_CORE_PIVOT_H

#include <cstddef>

#include "core/armadillo.h"
#include "core/kernels/parallel.h"

namespace codazero {

// (logs, sum) <- (scale * (logs - share * sum), sum + logs).
inline void pivot_step(const double scale, const double share, arma::vec& logs, arma::vec& sum) {
  double* const out = logs.memptr();
  double* const total = sum.memptr();
  const std::size_t size = logs.n_elem;
  CODAZERO_SIMD()
  for (std::size_t i = 0; i < size; ++i) {
    const double own = out[i];
    out[i] = scale * (own - share * total[i]);
    total[i] += own;
  }
}

}  // namespace codazero

#endif
