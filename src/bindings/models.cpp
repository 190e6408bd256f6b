// Bindings for the model-based methods. Parameters travel as plain lists, which fits save.
#include <algorithm>
#include <cmath>
#include <optional>

#include "bindings/model_bindings.h"
#include "core/math/normal.h"
#include "core/models/em.h"
#include "core/models/neighbours.h"
#include "core/models/regression.h"
#include "core/models/univariate.h"

namespace cz = codazero;
using Rcpp::Named;

namespace {

cz::Regressions regressions_of(const Rcpp::List& params) {
  return {cz::mat_of(params["slopes"]), cz::vec_of(params["intercept"]).t(),
          cz::vec_of(params["sd"])};
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_em(const Rcpp::List& input, const Rcpp::NumericVector& weights, const double df,
                      const Rcpp::List& options, const Rcpp::Function& report, const int threads) {
  cz::CensoredTable table = cz::censored_table(input);
  cz::ConsoleProgress progress(report);
  const cz::EmFit fit =
      cz::fit_em(table, cz::vec_of(weights), df, Rcpp::as<double>(options["shrinkage"]),
                 cz::control_of(options, progress, threads));
  return cz::with_convergence(
      Rcpp::List::create(Named("mean") = cz::r_vector(fit.model.moments.coef),
                         Named("var") = cz::r_matrix(fit.model.moments.covariance),
                         Named("df") = df),
      fit.convergence);
}

// Expected values, or with a `seed` random ones.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_complete_em(const Rcpp::List& input, const Rcpp::List& params, SEXP seed,
                                    const Rcpp::Function& report, const int threads) {
  const cz::NormalModel model{{cz::vec_of(params["mean"]), cz::mat_of(params["var"])},
                              Rcpp::as<double>(params["df"])};
  cz::CensoredTable table = cz::censored_table(input, cz::vec_of(params["mean"]));
  std::optional<std::uint64_t> stream;
  if (!Rf_isNull(seed)) stream = Rcpp::as<int>(seed);
  cz::ConsoleProgress progress(report);
  cz::complete_em(table, model, stream, progress, threads);
  return cz::estimates_of(table);
}

// The logs from which the iterations start, one column a row.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_starting_logs(const Rcpp::List& input) {
  const cz::CensoredTable table = cz::censored_table(input);
  return cz::r_matrix(table.logs());
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_regressions(const Rcpp::List& input, SEXP robust_start,
                               const Rcpp::List& options, const Rcpp::Function& report,
                               const int threads) {
  cz::CensoredTable table = cz::censored_table(input);
  std::optional<cz::Regressions> start;
  if (!Rf_isNull(robust_start)) start = regressions_of(robust_start);
  cz::ConsoleProgress progress(report);
  const cz::RegressionFit fit =
      cz::fit_regressions(table, start, Rcpp::as<double>(options["shrinkage"]),
                          cz::control_of(options, progress, threads));
  return cz::with_convergence(Rcpp::List::create(Named("slopes") = cz::r_matrix(fit.model.slopes),
                                                 Named("intercept") = cz::r_vector(fit.model.coef),
                                                 Named("sd") = cz::r_vector(fit.model.sd),
                                                 Named("mean") = cz::r_vector(table.clr_mean())),
                              fit.convergence);
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_complete_regressions(const Rcpp::List& input, const Rcpp::List& params,
                                             const Rcpp::Function& report, const int threads) {
  cz::CensoredTable table = cz::censored_table(input, cz::vec_of(params["mean"]));
  cz::ConsoleProgress progress(report);
  cz::complete_regressions(table, regressions_of(params), progress, threads);
  return cz::estimates_of(table);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_lognormal(SEXP values, SEXP limits) {
  const cz::Cells cells = cz::cells_of(values);
  cz::Vector mean, sd;
  for (std::size_t j = 0; j < cells.cols(); ++j) {
    const cz::Lognormal fit =
        cz::fit_lognormal(cz::sample_part(cells, cz::grid_of(limits, cells), j));
    mean.push_back(fit.mean);
    sd.push_back(fit.sd);
  }
  return Rcpp::List::create(Named("mean") = mean, Named("sd") = sd);
}

// The means of a normal law under each of some bounds.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_means_below(const double mean, const double sd,
                                    std::vector<double> bounds) {
  for (double& bound : bounds) bound = cz::moments_below({mean, sd * sd}, bound).mean;
  return bounds;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_kaplan_meier(SEXP values, SEXP limits, const int part) {
  const cz::Cells cells = cz::cells_of(values);
  const cz::StepCurve curve =
      cz::fit_kaplan_meier(cz::sample_part(cells, cz::grid_of(limits, cells), part - 1));
  return Rcpp::List::create(Named("logs") = curve.logs, Named("cumulative") = curve.cumulative,
                            Named("unplaced") = curve.unplaced);
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_fill_from_neighbours(SEXP values, SEXP donors, const int count,
                                             const Rcpp::Function& report, const int threads) {
  Rcpp::NumericMatrix result = cz::matrix_like(values);
  cz::ConsoleProgress progress(report);
  cz::fill_from_neighbours(cz::cells_of(values), cz::cells_of(donors), count, cz::writable(result),
                           progress, threads);
  return result;
}
