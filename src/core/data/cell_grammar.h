// The forms that a cell may take: a word; a number with a sign before it, and an error, a qualifier
// or a unit after it; an interval; a word with its limit; a number that is marked as an estimate.
#ifndef CODAZERO_CORE_CELL_GRAMMAR_H
#define CODAZERO_CORE_CELL_GRAMMAR_H

#include <string_view>

#include "core/data/cell_parser.h"

namespace codazero::cell_scanner {

// A cell that is a word of this kind.
CellReading word_reading(CellKind kind);

// Of text without spaces around it, and without regard to the user's own words.
CellReading read_trimmed(std::string_view text);

}  // namespace codazero::cell_scanner

#endif
