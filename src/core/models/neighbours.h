// Missing parts from the nearest rows that have them. Over the k parts that a row x shares with a
// donor y, with e = log x - log y,
//
//   level = mean(e),   distance = (sum (e - level)^2 + t) / k,
//
// where t is the row's typical squared log-ratio to all the donors. A missing part j gets the
// median of log y[j] + level over the nearest donors that have it.
#ifndef CODAZERO_CORE_NEIGHBOURS_H
#define CODAZERO_CORE_NEIGHBOURS_H

#include <cstddef>

#include "core/armadillo.h"
#include "core/data/progress.h"
#include "core/data/table_view.h"

namespace codazero {

// Writes the estimates from `count` donors into `result`, which has the shape of `cells`. It is 0
// in the other cells, and where no donor shares a part.
void fill_from_neighbours(const Cells& cells, const Cells& donors, std::size_t count,
                          arma::mat& result, Progress& progress, int threads);

}  // namespace codazero

#endif
