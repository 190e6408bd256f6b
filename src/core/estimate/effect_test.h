// A permutation test of the effect of a predictor on many responses, beside covariates and within
// blocks. With q the predictor and y a response, both less what the covariates explain,
//
//   z = (sum q y - typical) / sqrt(sum q^2 e^2),   e the residuals of y on q,
//
// a score that is studentised, so that unequal spreads do little harm. `typical` is the score that
// the typical one of the reference responses has, and 0 without those. A predictor of several
// columns adds up their z^2.
#ifndef CODAZERO_CORE_EFFECT_TEST_H
#define CODAZERO_CORE_EFFECT_TEST_H

#include <cstddef>
#include <cstdint>

#include "core/armadillo.h"
#include "core/data/progress.h"

namespace codazero {

struct EffectDesign {
  arma::mat predictor;   // N x k, less what the covariates and blocks explain
  arma::mat covariates;  // N x p, orthonormal
  arma::uvec blocks;     // of each row, in order; the predictor is shuffled within them
};

struct EffectTest {
  // For each labelling, the true one first: the mean of z^4, and the largest z^2.
  arma::vec pooled, largest;
  // For each response: its z^2, the labellings in which it is as large, and the responses of all
  // labellings that are.
  arma::vec z_squared, reached, reached_by_any;
};

// The typical one of some effects with these standard errors: Tukey's biweight, from their median.
double typical_effect(const arma::vec& effects, const arma::vec& errors);

// `responses` is M x N. The first `parts` of them are compared with the typical one of `reference`.
EffectTest effect_test(const arma::mat& responses, arma::uword parts, const arma::uvec& reference,
                       const EffectDesign& design, std::size_t permutations, std::uint64_t seed,
                       Progress& progress, int threads);

}  // namespace codazero

#endif
