// The count zero multiplicative treatment, CZM (Martin-Fernandez et al., 2015). A part goes unseen
// when its count would be under a threshold, so in a row of n counts a zero becomes the proportion
//
//   r = frac * threshold / n,
//
// and the multiplicative rule makes room for it.
#ifndef CODAZERO_CORE_CZM_H
#define CODAZERO_CORE_CZM_H

#include "core/armadillo.h"

namespace codazero {

// r for each row, where `unseen` is frac * threshold.
inline arma::vec czm_proportions(const arma::vec& trials, const double unseen) {
  return unseen / trials;
}

}  // namespace codazero

#endif
