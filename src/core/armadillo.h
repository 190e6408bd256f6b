// The one place that includes Armadillo, so that every file sees the same configuration.
#ifndef CODAZERO_CORE_ARMADILLO_H
#define CODAZERO_CORE_ARMADILLO_H

#include <ostream>

namespace codazero {

// A package may not write to the standard streams, and the core reports by exceptions.
inline std::ostream& silent_stream() {
  static std::ostream stream(nullptr);
  return stream;
}

}  // namespace codazero

#define ARMA_COUT_STREAM codazero::silent_stream()
#define ARMA_CERR_STREAM codazero::silent_stream()
#define ARMA_WARN_LEVEL 0
// Threads are ours to start, and R's own BLAS and LAPACK are linked directly.
#define ARMA_DONT_USE_OPENMP
#define ARMA_DONT_USE_WRAPPER
#define ARMA_USE_LAPACK

#include <armadillo>

#endif
