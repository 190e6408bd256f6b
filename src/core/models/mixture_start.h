// Where EM for a mixture starts: a soft k-means partition of a random projection of the samples,
//
//   membership[k, i] proportional to exp(-|G r[i] - centre[k]|^2 / temperature),
//
// with r the standardised clr residuals. The random numbers come from a fixed seed and belong to
// the parts by their rank, never to a sample or a position. So the order of rows and parts changes
// nothing, and since every step is smooth, neither does rounding.
#ifndef CODAZERO_CORE_MIXTURE_START_H
#define CODAZERO_CORE_MIXTURE_START_H

#include <cstdint>

#include "core/armadillo.h"
#include "core/data/censored.h"
#include "core/models/covariance.h"

namespace codazero {

class MixtureStart {
 public:
  // `table` holds its estimates under the normal law `moments`.
  MixtureStart(const CensoredTable& table, const LogRatioMoments& moments);

  // K x N memberships, which differ with the seed.
  arma::mat partition(arma::uword components, std::uint64_t seed) const;

 private:
  arma::mat residuals_;  // D x N, with the parts in the order of their ranks
};

}  // namespace codazero

#endif
