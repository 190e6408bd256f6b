// Fits the mixtures of mixture.h, and decides how much each of them counts.
//
// 1. One normal law is fitted to the ratios (em.h) and, if the plan asks for it, one to the logs,
//    which are bent if that fits better (mixture_bend.h).
// 2. Each mixture starts from a partition of its own (mixture_start.h) and takes a fixed number of
//    EM steps (mixture_em.h), with the normal law of its scale as the prior of every component.
// 3. Each mixture has an equal vote, which it shares with that normal law. It keeps the part v
//    that maximises sum log(v p + (1 - v) p0), where p and p0 are the two likelihoods of a sample
//    that is left out of their fits. On a normal table v is small.
#ifndef CODAZERO_CORE_MIXTURE_FIT_H
#define CODAZERO_CORE_MIXTURE_FIT_H

#include <cstdint>
#include <vector>

#include "core/armadillo.h"
#include "core/data/censored.h"
#include "core/math/iteration.h"
#include "core/models/mixture.h"

namespace codazero {

// One mixture to fit.
struct MixturePlan {
  arma::uword components;
  bool on_ratios;
  std::uint64_t seed;
};

struct MixtureOptions {
  std::vector<MixturePlan> plans;  // with none, the fit is that of fit_em()
  double shrinkage;                // as for fit_em()
  bool first_on_ratios;            // of that fit. It must be true if there are plans
  bool may_bend;
};

struct MixtureFit {
  std::vector<Mixture> mixtures;  // the first is the law of fit_em(); the weights sum to 1
  Convergence convergence;        // of that law
};

// `weights` has one number a sample, with a mean of 1.
MixtureFit fit_mixtures(CensoredTable& table, const arma::vec& weights,
                        const MixtureOptions& options, const Control& control);

}  // namespace codazero

#endif
