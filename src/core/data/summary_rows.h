// Finds the rows that are the sum or the mean of the rows just above them.
#ifndef CODAZERO_CORE_SUMMARY_ROWS_H
#define CODAZERO_CORE_SUMMARY_ROWS_H

#include <vector>

#include "core/data/sample_numbers.h"

namespace codazero {

// For each row, the first of the rows that it summarises, counted from 1; or 0. It must fit to
// within rounding, and unless it is `labelled` as a summary, by more than chance. Rows that are
// labelled or `spread` are no samples.
std::vector<int> summarised_rows(const SampleNumbers& x, const int* labelled, const int* spread);

}  // namespace codazero

#endif
