// Columns whose kind of number is unlike that of the parts beside them.
#ifndef CODAZERO_CORE_ODD_COLUMNS_H
#define CODAZERO_CORE_ODD_COLUMNS_H

#include <cstdint>
#include <vector>

#include "core/data/sample_numbers.h"

namespace codazero {

// In the order of R's `oddities`.
enum class Oddity : std::uint8_t {
  kNone,
  kCounter,   // rises by one from row to row
  kSorted,    // leads the table, and only rises or only falls, as depths and ages do
  kSigned,    // leads the table, and is often negative
  kDecimals,  // decimals beside counts
  kClasses,   // a few small whole numbers beside decimals
  kWhole,     // a little more than the sum of the others, with which it varies
  kHuge       // dwarfs the others, and does not vary with them
};

// `rows` has the number of each row in its table.
std::vector<Oddity> odd_columns(const SampleNumbers& x, const int* rows);

}  // namespace codazero

#endif
