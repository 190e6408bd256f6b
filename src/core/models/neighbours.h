// Missing parts from the nearest rows that have them.
#ifndef CODAZERO_CORE_NEIGHBOURS_H
#define CODAZERO_CORE_NEIGHBOURS_H

#include <cstddef>

#include "core/data/progress.h"
#include "core/data/views.h"

namespace codazero {

// For each missing cell: the median, in logs, of that part in the `count` nearest donors that have
// it, each scaled to the row on the parts that they share. It is 0 where no donor shares a part.
void fill_from_neighbours(const Cells& cells, const Cells& donors, std::size_t count,
                          MatrixView<double> result, Progress& progress, int threads);

}  // namespace codazero

#endif
