// The storage of a <coda_part>, format 3: a double for each cell (see core/data/cell_code.h).
//
// The few cells that have no code are listed in the attribute "odd_cells", a matrix with a column
// for each: the number that stands for it, its kind, and its lower and upper bound. They are found
// by that number and not by position, so the list stays true however the cells are moved.
#ifndef CODAZERO_BINDINGS_PART_H
#define CODAZERO_BINDINGS_PART_H

#include <unordered_map>

#include "bindings/cell_vectors.h"
#include "core/data/cell_code.h"

namespace codazero {

// The cells of a part of this format, or of doubles that were one.
class PartCells {
 public:
  explicit PartCells(SEXP part);

  Cell operator[](const R_xlen_t at) const {
    const double code = codes_[at];
    if (!odd_.empty()) {
      const auto found = odd_.find(bits_of(code));
      if (found != odd_.end()) return found->second;
    }
    return is_surely_value(code) ? Cell{CellKind::kObserved, code} : coded_cell(code);
  }

  // The number that stands for a cell. An odd one joins the list.
  double code_for(const Cell& cell);

  // Gives `codes` the attributes of a part.
  void mark(SEXP codes) const;

 private:
  const double* codes_;
  std::unordered_map<std::uint64_t, Cell> odd_;
};

// A part of `size` cells from `start` on. It keeps the odd cells of the part `like`, if any.
SEXP new_part(const CellSource& cells, R_xlen_t start, R_xlen_t size, SEXP like = R_NilValue);

// The part that plain numbers were.
SEXP revived_part(SEXP numbers);

bool is_current_part(SEXP x);

// Whether plain numbers were a part that has lost its class.
inline bool is_stripped_part(SEXP x) {
  return TYPEOF(x) == REALSXP && holds_codes(REAL_RO(x), static_cast<std::size_t>(Rf_xlength(x)));
}

}  // namespace codazero

#endif
