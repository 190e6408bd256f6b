// An average of mixtures, for tables that hold several kinds of sample. In each mixture a sample's
// log-ratios, or its bent logs (mixture_bend.h), have given its design d the density
//
//   p(y) = sum_k share[k] t(y; B[k] d, S[k]),
//
// where t is Student's density with that centre and scatter. A cell's estimate is
//
//   sum over mixtures of  weight * sum_k membership[k] E(y | measured cells, bounds, k).
//
// Each component is the censored model of em.h. mixture_posterior.h gives the memberships, and
// mixture_fit.h the parameters and weights.
#ifndef CODAZERO_CORE_MIXTURE_H
#define CODAZERO_CORE_MIXTURE_H

#include <cstdint>
#include <vector>

#include "core/armadillo.h"
#include "core/data/censored.h"
#include "core/data/progress.h"
#include "core/models/mixture_bend.h"

namespace codazero {

struct Component {
  double share;
  double rows;                // what S is worth in samples, its prior included
  arma::mat coef;             // B, D x p
  arma::mat covariance;       // S, D x D
  arma::mat coef_covariance;  // p x p: row j of B is uncertain by S[j, j] times this
};

struct Mixture {
  double weight;
  double df;       // infinite for normal components
  bool on_ratios;  // whether B and S are those of the clr, or of the bent logs of the amounts
  std::vector<Bend> bends;  // one a part; on ratios they change nothing
  std::vector<Component> components;
};

// Puts each unknown cell's expected log in the table. The first of the `mixtures` is one normal
// law without a bend, which gives the start.
void complete_mixtures(CensoredTable& table, const std::vector<Mixture>& mixtures,
                       Progress& progress, int threads);

// Draws each sample's component in the last of the `mixtures`, whose logs are not bent, and then
// its unknown cells.
void draw_mixture(CensoredTable& table, const std::vector<Mixture>& mixtures, std::uint64_t seed,
                  Progress& progress, int threads);

}  // namespace codazero

#endif
