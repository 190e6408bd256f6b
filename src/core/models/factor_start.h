// Where the factor model starts: principal components that do not depend on the order of the table.
#ifndef CODAZERO_CORE_FACTOR_START_H
#define CODAZERO_CORE_FACTOR_START_H

#include <cstddef>

#include "core/models/factor.h"

namespace codazero {

FactorModel start_factors(const LatentTable& table, std::size_t max_rank);

}  // namespace codazero

#endif
