// Delimited text as a rectangle of cells. A cell costs five bytes beside its text: where it starts,
// and what it looks like. Cells are numbered from 0, row after row.
#ifndef CODAZERO_CORE_SHEET_H
#define CODAZERO_CORE_SHEET_H

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "core/data/cell_parser.h"
#include "core/data/progress.h"
#include "core/data/sheet_rows.h"

namespace codazero {

// In the order of R's `sheet_shapes`. kPadded is a whole number with leading zeros, kBounded is
// "<0.5", and kAbove is any cell with a lower bound.
enum class SheetShape : std::uint8_t {
  kEmpty,
  kNa,
  kWord,
  kNumber,
  kPadded,
  kBounded,
  kAbove,
  kText
};
inline constexpr std::size_t kSheetShapes = 8;

class Sheet {
 public:
  // The sheet looks into `text`, which must outlive it. If it is `typed`, as a workbook is, only
  // its quoted cells were typed as text.
  Sheet(std::string_view text, const std::vector<SheetRow>& rows, char sep, bool typed,
        CellParser parser, int threads, Progress& progress);

  std::size_t width() const { return width_; }
  std::size_t size() const { return size_; }
  const CellParser& parser() const { return parser_; }
  SheetShape shape(const std::size_t cell) const { return shapes_[cell]; }

  // As it stands between its separators.
  std::string_view field(const std::size_t cell) const {
    const std::size_t span = starts_[cell + 1] - starts_[cell];
    return span == 0 ? std::string_view() : std::string_view(&text_[0] + starts_[cell], span - 1);
  }

  // Whether a workbook stored the cell as a number, whose decimal mark is therefore a point.
  bool is_typed(const std::size_t cell) const { return typed_ && field(cell).substr(0, 1) != "\""; }

  CellReading read(std::size_t cell) const;

  // Without quotes and spaces around it. The result may look into `buffer`.
  std::string_view text(std::size_t cell, std::string& buffer) const;

 private:
  void index_row(const SheetRow& row, std::size_t first, char sep);

  std::string_view text_;
  bool typed_;
  CellParser parser_;
  std::size_t width_ = 1;
  std::size_t size_ = 0;
  // Arrays, since a vector would first fill them with zeros.
  std::unique_ptr<std::uint32_t[]> starts_;
  std::unique_ptr<SheetShape[]> shapes_;
};

// Some rows and columns of a sheet, or of its transpose: cell (i, j) is down[i] + across[j].
struct SheetBlock {
  const Sheet& sheet;
  const int* down;
  std::size_t rows;
  const int* across;
  std::size_t cols;

  std::size_t operator()(const std::size_t i, const std::size_t j) const {
    return static_cast<std::size_t>(down[i]) + static_cast<std::size_t>(across[j]);
  }
};

// Adds each row's cells to a rows x kSheetShapes matrix of `counts`.
void tally_shapes(const SheetBlock& block, int* counts);

}  // namespace codazero

#endif
