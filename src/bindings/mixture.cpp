// Bindings for method "mixture". ?method_mixture names the fields of its parameters.
#include "core/models/mixture.h"

#include <cstdint>
#include <vector>

#include "bindings/model_bindings.h"
#include "core/models/mixture_fit.h"

namespace cz = codazero;
using Rcpp::Named;

namespace {

Rcpp::List r_bends(const std::vector<cz::Bend>& bends) {
  std::vector<double> centre, scale, skew;
  for (const cz::Bend& bend : bends) {
    centre.push_back(bend.centre);
    scale.push_back(bend.scale);
    skew.push_back(bend.skew);
  }
  return Rcpp::List::create(Named("centre") = centre, Named("scale") = scale, Named("skew") = skew);
}

std::vector<cz::Bend> bends_of(const Rcpp::List& saved) {
  const arma::vec centre = cz::vec_of(saved["centre"]), scale = cz::vec_of(saved["scale"]),
                  skew = cz::vec_of(saved["skew"]);
  std::vector<cz::Bend> bends(centre.n_elem);
  for (arma::uword j = 0; j < centre.n_elem; ++j) bends[j] = {centre[j], scale[j], skew[j]};
  return bends;
}

Rcpp::List r_mixture(const cz::Mixture& mixture) {
  Rcpp::List components;
  for (const cz::Component& component : mixture.components) {
    components.push_back(
        Rcpp::List::create(Named("share") = component.share, Named("rows") = component.rows,
                           Named("coef") = cz::r_matrix(component.coef),
                           Named("var") = cz::r_matrix(component.covariance),
                           Named("coef_var") = cz::r_matrix(component.coef_covariance)));
  }
  return Rcpp::List::create(Named("weight") = mixture.weight, Named("df") = mixture.df,
                            Named("on_ratios") = mixture.on_ratios,
                            Named("bend") = r_bends(mixture.bends),
                            Named("components") = components);
}

cz::Mixture mixture_of(const Rcpp::List& saved) {
  cz::Mixture mixture{Rcpp::as<double>(saved["weight"]),
                      Rcpp::as<double>(saved["df"]),
                      Rcpp::as<bool>(saved["on_ratios"]),
                      bends_of(saved["bend"]),
                      {}};
  const Rcpp::List components = saved["components"];
  for (R_xlen_t k = 0; k < components.size(); ++k) {
    const Rcpp::List component = components[k];
    mixture.components.push_back({Rcpp::as<double>(component["share"]),
                                  Rcpp::as<double>(component["rows"]),
                                  cz::mat_of(component["coef"]), cz::mat_of(component["var"]),
                                  cz::mat_of(component["coef_var"])});
  }
  return mixture;
}

std::vector<cz::MixturePlan> mixture_plans_of(const Rcpp::List& plan) {
  const Rcpp::IntegerVector components = plan["components"], seeds = plan["seed"];
  const Rcpp::LogicalVector on_ratios = plan["on_ratios"];
  std::vector<cz::MixturePlan> plans;
  plans.reserve(components.size());
  for (R_xlen_t m = 0; m < components.size(); ++m) {
    plans.push_back({static_cast<arma::uword>(components[m]), on_ratios[m] != 0,
                     static_cast<std::uint64_t>(seeds[m])});
  }
  return plans;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_mixtures(const Rcpp::List& input, const Rcpp::NumericVector& weights,
                            const Rcpp::List& plan, const Rcpp::List& options,
                            const Rcpp::Function& report, const int threads) {
  cz::CensoredTable table = cz::censored_table(input);
  cz::ConsoleProgress progress(report);
  const cz::MixtureOptions chosen{mixture_plans_of(plan), Rcpp::as<double>(options["shrinkage"]),
                                  !Rcpp::as<bool>(options["absolute"]),
                                  Rcpp::as<bool>(options["bend"])};
  const cz::MixtureFit fit = cz::fit_mixtures(table, cz::vec_of(weights), chosen,
                                              cz::control_of(options, progress, threads));
  Rcpp::List mixtures;
  for (const cz::Mixture& mixture : fit.mixtures) mixtures.push_back(r_mixture(mixture));
  return cz::with_convergence(Rcpp::List::create(Named("mixtures") = mixtures), fit.convergence);
}

// Expected values under all the mixtures, or with a `seed` random ones under the last.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_complete_mixtures(const Rcpp::List& input, const Rcpp::List& saved,
                                          SEXP seed, const Rcpp::Function& report,
                                          const int threads) {
  std::vector<cz::Mixture> mixtures;
  mixtures.reserve(saved.size());
  for (R_xlen_t m = 0; m < saved.size(); ++m) mixtures.push_back(mixture_of(saved[m]));
  const arma::vec key = mixtures.front().components.front().coef.col(0);
  cz::CensoredTable table = cz::censored_table(input, key);
  cz::ConsoleProgress progress(report);
  if (Rf_isNull(seed)) {
    cz::complete_mixtures(table, mixtures, progress, threads);
  } else {
    cz::draw_mixture(table, mixtures, Rcpp::as<int>(seed), progress, threads);
  }
  return cz::estimates_of(table);
}
