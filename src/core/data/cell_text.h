// A cell as text that CellParser reads back as the very same cell.
#ifndef CODAZERO_CORE_CELL_TEXT_H
#define CODAZERO_CORE_CELL_TEXT_H

#include <string>

#include "core/data/cell_parser.h"

namespace codazero {

// "12.5", "<0.5", "<LOD", ">100", ">ULOQ", "[0.5, 2]", "SZ", "MNAR" or "NA". Numbers are rounded to
// so many significant `digits`; with 0 they have as many as they need.
std::string cell_text(const Cell& cell, int digits = 0);

}  // namespace codazero

#endif
