// Bindings for the projection estimators and the test of centres.
#include "bindings/bindings.h"
#include "core/data/patterns.h"
#include "core/estimate/centre_test.h"
#include "core/estimate/effect_test.h"
#include "core/estimate/projection.h"

namespace cz = codazero;

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_projection_mean(SEXP values, const int threads) {
  const cz::Cells cells = cz::cells_of(values);
  const cz::ProjectionMean mean =
      cz::projection_mean(cells, cz::find_patterns(cells).sets, threads);
  return Rcpp::List::create(
      Rcpp::Named("clr") = cz::r_vector(mean.clr),
      Rcpp::Named("block") = Rcpp::IntegerVector(mean.block.begin(), mean.block.end()),
      Rcpp::Named("converged") = mean.converged);
}

// With more patterns than `max_patterns`, only their number is returned.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_projection_variance(SEXP values, const double max_patterns,
                                   const Rcpp::Function& report, const int threads) {
  const cz::Cells cells = cz::cells_of(values);
  const cz::Patterns patterns = cz::find_patterns(cells);
  const double count = patterns.sets.size();
  if (count > max_patterns) return Rcpp::List::create(Rcpp::Named("patterns") = count);
  cz::ConsoleProgress progress(report);
  const cz::ProjectionVariance variance =
      cz::projection_variance(cells, patterns, progress, threads);
  return Rcpp::List::create(Rcpp::Named("clr") = cz::r_matrix(variance.clr),
                            Rcpp::Named("together") = cz::r_matrix(variance.together),
                            Rcpp::Named("converged") = variance.converged);
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_row_levels(SEXP values, const Rcpp::NumericVector& clr, const int threads) {
  return cz::r_vector(cz::row_levels(cz::cells_of(values), cz::vec_of(clr), threads));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_centre_test(SEXP values, const Rcpp::IntegerVector& labels, const bool by_zeros,
                           const int permutations, const double seed, const Rcpp::Function& report,
                           const int threads) {
  cz::ConsoleProgress progress(report);
  const cz::CentreTest test =
      cz::centre_test(cz::cells_of(values), {cz::positions_of(labels), by_zeros}, permutations,
                      static_cast<std::uint64_t>(seed), progress, threads);
  const cz::RatioTable& table = test.log_ratios;
  return Rcpp::List::create(Rcpp::Named("statistic") = cz::r_vector(test.statistic),
                            Rcpp::Named("largest") = cz::r_vector(test.largest),
                            Rcpp::Named("parts") = cz::r_positions(arma::vectorise(table.parts)),
                            Rcpp::Named("groups") = cz::r_positions(arma::vectorise(table.groups)),
                            Rcpp::Named("difference") = cz::r_vector(table.difference),
                            Rcpp::Named("t") = cz::r_vector(table.t),
                            Rcpp::Named("df") = cz::r_vector(table.df),
                            Rcpp::Named("z_squared") = cz::r_vector(table.z_squared),
                            Rcpp::Named("pooled") = cz::r_vector(table.pooled));
}

// `responses` has a row for each unit of the `design`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_effect_test(SEXP responses, const int parts, const Rcpp::IntegerVector& reference,
                           const Rcpp::List& design, const int permutations, const double seed,
                           const Rcpp::Function& report, const int threads) {
  cz::ConsoleProgress progress(report);
  const cz::EffectDesign effects{cz::mat_of(design["predictor"]), cz::mat_of(design["covariates"]),
                                 cz::positions_of(design["blocks"])};
  const cz::EffectTest test =
      cz::effect_test(cz::mat_of(responses).t(), parts, cz::positions_of(reference), effects,
                      permutations, static_cast<std::uint64_t>(seed), progress, threads);
  return Rcpp::List::create(Rcpp::Named("pooled") = cz::r_vector(test.pooled),
                            Rcpp::Named("largest") = cz::r_vector(test.largest),
                            Rcpp::Named("z_squared") = cz::r_vector(test.z_squared),
                            Rcpp::Named("reached") = cz::r_vector(test.reached),
                            Rcpp::Named("reached_by_any") = cz::r_vector(test.reached_by_any));
}

// [[Rcpp::export(rng = false)]]
double cpp_typical_effect(SEXP effects, SEXP errors) {
  return cz::typical_effect(cz::vec_of(effects), cz::vec_of(errors));
}
