// The storage of a <coda_part>, format 2.
//
// To R and to other packages it is a character vector of cell_text(), so a column that loses its
// class can still be read. It is an ALTREP vector, which holds numeric cells and writes the text
// only when somebody asks for it. It is saved as plain text, which opens without this package.
//
// A cell that is missing not at random is NA, so that all of R takes it for missing. The attribute
// "mnar" has a checksum of the column and then the positions of such cells. Where another package
// has moved the cells and kept the attribute, the checksum fails and they are plainly missing.
//
// Users save these columns, so a change needs a new format version and a migration.
#ifndef CODAZERO_BINDINGS_PART_H
#define CODAZERO_BINDINGS_PART_H

#include "bindings/cell_vectors.h"

namespace codazero {

// A part over the fields that CellSource reads, which it keeps without a copy.
SEXP new_part(SEXP fields);

// Whether `x` is a part of this format.
bool is_current_part(SEXP x);

// The fields of a part, for a CellSource. A cell that cannot be read has the kind NA.
Rcpp::List part_fields(SEXP part);

// Whether part_fields() has no text to read, and so no unreadable cell.
bool holds_numbers(SEXP part);

}  // namespace codazero

#endif
