// From the cells of a sheet to columns of numbers, kinds and bounds.
#ifndef CODAZERO_CORE_SHEET_COLUMNS_H
#define CODAZERO_CORE_SHEET_COLUMNS_H

#include <cstddef>
#include <vector>

#include "core/data/cell_parser.h"
#include "core/data/progress.h"
#include "core/data/sheet.h"

namespace codazero {

// What the caller must know of a cell to judge it. The bits are in the order of R's `sheet_traits`.
namespace sheet_trait {
inline constexpr unsigned kPoint = 1U << 0U;       // shows that the point is decimal: "1.5"
inline constexpr unsigned kComma = 1U << 1U;       // "1,5"
inline constexpr unsigned kLimitPoint = 1U << 2U;  // the same in a limit: "<1.5"
inline constexpr unsigned kLimitComma = 1U << 3U;
inline constexpr unsigned kOpenPoint = 1U << 4U;  // the mark may set off thousands: "1.500"
inline constexpr unsigned kOpenComma = 1U << 5U;
inline constexpr unsigned kOpenLimit = 1U << 6U;  // "<1.500"
inline constexpr unsigned kNegative = 1U << 7U;
inline constexpr unsigned kUnit = 1U << 8U;
inline constexpr unsigned kUnreadable = 1U << 9U;
inline constexpr unsigned kQuantified = 1U << 10U;  // "<LOQ", or a trace
inline constexpr unsigned kSpecial = 1U << 11U;     // no plain double can hold it
inline constexpr unsigned kNines = 1U << 12U;       // 9999, 99999 or 999999
inline constexpr unsigned kAnnotated = 1U << 13U;   // a number and more: "1.2 J", "E1", "5 ppm"
}  // namespace sheet_trait

// In place of a decimal mark: each cell's only mark is decimal, unless it cannot be.
inline constexpr char kOwnMark = '\0';

struct SheetCell {
  Cell cell;
  unsigned traits;
};

// A limit that can only be read under the other decimal mark is read so, since laboratories paste
// "<0.01" among decimal commas.
SheetCell read_sheet_cell(const Sheet& sheet, std::size_t cell, char dec);

// Where one column goes. `kind` and `upper` may be null if it has only numbers and missing cells,
// and `lower` if it has no cell of the shape kAbove. An unreadable cell becomes a missing one.
struct SheetColumn {
  double* value = nullptr;
  int* kind = nullptr;
  double* lower = nullptr;
  double* upper = nullptr;
  unsigned traits = 0;  // those of any of its cells
};

void read_sheet_columns(const SheetBlock& block, char dec, std::vector<SheetColumn>& columns,
                        int threads, Progress& progress);

}  // namespace codazero

#endif
