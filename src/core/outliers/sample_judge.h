// Which cells of one sample are wrong. Two wrong cells hide each other, and one makes its
// neighbours look wrong. So cells are set aside one by one, the worst first, while the sample is
// strained; then those that fit the rest come back. A cell j that stays aside shares its odds O
// with the rivals k that would explain the sample in its place:
//
//   odds[j] = O[j] (1 + sum O[k | j aside]) / (1 + sum O[k | j kept]).
#ifndef CODAZERO_CORE_SAMPLE_JUDGE_H
#define CODAZERO_CORE_SAMPLE_JUDGE_H

#include <vector>

#include "core/armadillo.h"
#include "core/outliers/cell_bounds.h"
#include "core/outliers/cell_evidence.h"
#include "core/outliers/cell_forecast.h"
#include "core/outliers/wrong_cells.h"

namespace codazero {

// What is learnt of the table's errors.
struct ErrorModel {
  std::vector<Misses> misses;  // for each part
  double measured_odds;        // the log prior odds that a measured cell is wrong
  arma::vec censored_odds;     // the same for each part's non-detects
  double least_shift;
};

// What one round leaves for the next. The matrices are D x N.
struct SearchState {
  MendedTable mended;
  arma::mat site_logs, site_precision;  // what each cell says, if it is right
  arma::umat aside;
  arma::mat forecast_sd;  // before the part's scale
  CellVerdicts verdicts;
};

// One object serves many samples in turn. It writes only that sample's share of the state.
class SampleJudge {
 public:
  SampleJudge(const CellBounds& table, const SampleLaws& laws, const ErrorModel& errors,
              SearchState& state);

  void judge(arma::uword i);

 private:
  // The sample with some cells aside.
  struct View {
    arma::uvec aside;
    Forecast forecast;
    arma::vec evidence, log_odds;
  };

  void look(View& view);
  void set_aside_worst();
  void take_back_fitting();
  void try_all_censored();
  void share_with_rivals();
  void record(arma::uword j, const View& view, double log_odds);
  void leave_state();

  const CellBounds& table_;
  const ErrorModel& errors_;
  SearchState& state_;
  Forecaster forecaster_;
  arma::uword row_ = 0;
  arma::vec logs_, precision_, counted_;
  View view_, other_;
};

}  // namespace codazero

#endif
