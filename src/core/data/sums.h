// Finds sets S of columns that add up to a constant or to another column: sum_{j in S} x_ij = t_i.
//
// Among thousands of sets some fit by chance. Were the shares x_ij / t_i independent, their sum
// would have the spread s = sqrt(sum_j var_j), and would come within e of 1 with a chance of about
// 2 e / (s sqrt(2 pi)) in each row. A set counts only if all the sets that were tried would hardly
// fit so well in so many rows.
#ifndef CODAZERO_CORE_SUMS_H
#define CODAZERO_CORE_SUMS_H

#include <cstddef>
#include <optional>
#include <vector>

#include "core/data/sample_numbers.h"

namespace codazero {

// A column that is too small to change the fit is neither `inside` nor `outside`.
struct Sum {
  std::optional<std::size_t> column;  // the column that holds the sum, or else
  double total = 0;                   // its constant value
  std::vector<std::size_t> inside;
  std::vector<std::size_t> outside;
};

// For each column, each of the `totals` and any constant that rows meet exactly: the largest set
// that adds up to it within 2%. It tries runs of neighbouring columns, and a bounded number of
// other sets, which is all of them for 12 columns.
std::vector<Sum> find_sums(const SampleNumbers& x, std::vector<double> totals);

}  // namespace codazero

#endif
