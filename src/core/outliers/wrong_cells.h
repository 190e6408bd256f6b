// Finds the wrong cells of a table. Each round fits the laws of sample_laws.h to the table as it
// has been mended so far, and then judges every sample anew (sample_judge.h). The share of wrong
// cells, and how far right ones miss their forecasts, are learnt on the way.
#ifndef CODAZERO_CORE_WRONG_CELLS_H
#define CODAZERO_CORE_WRONG_CELLS_H

#include "core/armadillo.h"
#include "core/data/progress.h"
#include "core/outliers/cell_bounds.h"

namespace codazero {

struct SearchPlan {
  arma::uvec components;  // of each mixture; empty for one law alone
  // With a positive one, only cells that far from their forecast are judged, and the search ends as
  // soon as it finds none.
  double least_shift;
  int threads;
};

// The matrices are D x N, and on the scale of the logs.
struct CellVerdicts {
  arma::mat expected, sd;  // of each cell, given the right cells of its sample
  arma::mat evidence;      // the log Bayes factor
  arma::mat log_odds;      // that the cell is wrong
  arma::mat completed;     // the logs, with the expected ones in the unknown cells
  arma::vec df;            // of each part's forecasts
  arma::vec distance;      // of each sample with all its cells, squared
};

CellVerdicts find_wrong_cells(const CellBounds& table, const SearchPlan& plan, Progress& progress);

}  // namespace codazero

#endif
