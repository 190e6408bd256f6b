// Stand-ins for zeros, which let rows be shuffled between patterns of zeros. Without them a
// shuffled group would have other rows for each log-ratio, its log-ratios would be less correlated
// than the true group's, and a permutation test would reject too often.
#ifndef CODAZERO_CORE_STAND_INS_H
#define CODAZERO_CORE_STAND_INS_H

#include <cstdint>

#include "core/armadillo.h"

namespace codazero {

// `logs` has a column for each sample, with minus infinity for a zero. Each zero takes the
// log-ratios that the part has in a similar sample, or becomes NaN if there is none.
arma::mat with_stand_ins(const arma::mat& logs, std::uint64_t seed);

}  // namespace codazero

#endif
