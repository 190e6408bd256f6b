// Bindings for the factor model, of amounts and of counts.
#include <algorithm>
#include <cmath>

#include "bindings/model_bindings.h"
#include "core/models/factor.h"

namespace cz = codazero;
using Rcpp::Named;

namespace {

cz::FactorModel factors_of(const Rcpp::List& params) {
  cz::FactorModel model{{}, cz::numbers(params, "noise"), cz::numbers(params, "noise_df")};
  model.parts.means = cz::numbers(params, "means");
  model.parts.seconds = cz::numbers(params, "seconds");
  model.parts.width = model.parts.means.size() / model.noise.size();
  model.parts.fixed = cz::kPartFixed;
  return model;
}

Rcpp::List learn_factors(cz::LatentTable& table, const bool pooled_means, const Rcpp::List& options,
                         const Rcpp::Function& report, const int threads) {
  cz::ConsoleProgress progress(report);
  const cz::FactorFit fit = cz::fit_factors(table, Rcpp::as<int>(options["rank"]), pooled_means,
                                            cz::control_of(options, progress, threads));
  const cz::FactorModel& model = fit.model;
  return cz::with_convergence(
      Rcpp::List::create(Named("means") = cz::as_matrix(model.parts.means, table.parts()),
                         Named("seconds") = cz::as_matrix(model.parts.seconds, table.parts()),
                         Named("noise") = model.noise, Named("noise_df") = model.noise_df),
      fit.convergence);
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_lowrank(const Rcpp::List& input, const Rcpp::List& options,
                           const Rcpp::Function& report, const int threads) {
  cz::CensoredTable table = cz::censored_table(input);
  cz::LatentAmounts latent(table);
  return learn_factors(latent, false, options, report, threads);
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_complete_lowrank(const Rcpp::List& input, const Rcpp::List& params,
                                         const Rcpp::Function& report, const int threads) {
  const cz::FactorModel model = factors_of(params);
  cz::Vector means(model.noise.size());
  for (std::size_t j = 0; j < means.size(); ++j) means[j] = model.parts.mean(j)[0];
  cz::CensoredTable table = cz::censored_table(input, means.data());
  cz::LatentAmounts latent(table);
  cz::ConsoleProgress progress(report);
  cz::complete_factors(latent, model, progress, threads);
  return cz::estimates_of(table);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_logistic_normal(SEXP counts, const Rcpp::List& options,
                                   const Rcpp::Function& report, const int threads) {
  cz::LatentCounts latent(cz::cells_of(counts));
  return learn_factors(latent, true, options, report, threads);
}

// The posterior mean and variance of every count's latent log.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_count_logs(SEXP counts, const Rcpp::List& params, const Rcpp::Function& report,
                          const int threads) {
  cz::LatentCounts latent(cz::cells_of(counts));
  cz::ConsoleProgress progress(report);
  cz::complete_factors(latent, factors_of(params), progress, threads);
  Rcpp::NumericMatrix mean = cz::matrix_like(counts), variance = cz::matrix_like(counts);
  for (std::size_t j = 0; j < latent.parts(); ++j) {
    for (std::size_t i = 0; i < latent.rows(); ++i) {
      mean(i, j) = latent.posterior(i, j).mean;
      variance(i, j) = latent.posterior(i, j).variance;
    }
  }
  return Rcpp::List::create(Named("mean") = mean, Named("variance") = variance);
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_draw_count_logs(SEXP counts, const Rcpp::List& params, const int seed,
                                        const Rcpp::Function& report, const int threads) {
  Rcpp::NumericMatrix logs = cz::matrix_like(counts);
  cz::ConsoleProgress progress(report);
  cz::draw_count_logs(cz::cells_of(counts), factors_of(params), seed, cz::writable(logs), progress,
                      threads);
  return logs;
}
