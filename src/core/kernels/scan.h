// One pass over a table that gathers what the checks and the simple methods need.
#ifndef CODAZERO_CORE_SCAN_H
#define CODAZERO_CORE_SCAN_H

#include <cstddef>
#include <vector>

#include "core/data/views.h"

namespace codazero {

// Output with one element a row, zeroed by the caller.
struct RowSummary {
  double* sum;
  double* zeros;
  double* missing;
};

struct ColumnSummary {
  double sum = 0;
  double smallest = kInfinity;  // among the positive cells
  double zeros = 0;
  double missing = 0;
  double negative = 0;
};

std::vector<ColumnSummary> scan_table(const Cells& cells, const RowSummary& rows, int threads);

// Whether some cell is further from a whole number than rounding error explains.
bool has_fractions(const Cells& cells, int threads);

// The mean log of each column's positive cells; NaN where there is none.
std::vector<double> mean_logs(const Cells& cells);

// The columns without which the first complete rows have nearly one sum: suspects for an ID.
std::vector<std::size_t> closing_suspects(const Cells& cells, const double* row_sum,
                                          const double* row_missing);

}  // namespace codazero

#endif
