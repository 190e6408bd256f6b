// Cells that do not show their latent log enter the factor model by expectation propagation
// (Minka 2001). Each stands as a normal observation of its log, its site. To refine a site,
//
//   1. take it out of the fit, which leaves the cavity: the law of the log from all the rest;
//   2. find the mean and variance of the log, given the cavity and the cell as it really is;
//   3. choose the site that would turn the cavity into a normal law with those moments.
#ifndef CODAZERO_CORE_LATENT_H
#define CODAZERO_CORE_LATENT_H

#include <algorithm>
#include <cstddef>

#include "core/armadillo.h"
#include "core/data/basics.h"
#include "core/math/normal.h"
#include "core/models/factor.h"

namespace codazero {

inline constexpr double kUninformative = 1e12;

struct Site {
  double value = 0;
  double variance = kUninformative;
};

// Step 1, from the `fit` of the cell's a'b and its part's `noise`.
inline Moments cavity(const Moments fit, const Site site, const double noise) {
  const double leverage = std::min(fit.variance / (noise + site.variance), 0.9);
  const double growth = 1 / (1 - leverage);
  return {growth * (fit.mean - leverage * site.value), growth * fit.variance + noise};
}

// Step 3.
inline Site site_between(const Moments prior, const Moments posterior) {
  const double least = prior.variance * posterior.variance * (1 / kUninformative);
  const double gain = posterior.variance / std::max(prior.variance - posterior.variance, least);
  return {posterior.mean + gain * (posterior.mean - prior.mean), gain * prior.variance};
}

// Sites that all move at once would overshoot, so each goes part of the way.
inline Site damped(const Site from, const Site to, const double pace = 1) {
  const double step = 0.7 * pace;
  const double kept = (1 - step) * to.variance, moved = step * from.variance;
  const double scale = 1 / (kept + moved);
  return {scale * (kept * from.value + moved * to.value), scale * from.variance * to.variance};
}

inline Moments moments_at(const Fitted& fit, const arma::uword row, const arma::uword col) {
  return {fit.mean.at(row, col), fit.variance.at(row, col)};
}

// Rows of a table, with a site for each cell that is not exact.
class LatentRows {
 public:
  virtual ~LatentRows() = default;

  // The cells of these `rows` as observations of a'b.
  virtual Observations observations(const arma::uvec& rows, const arma::vec& noise) const = 0;
  // Refines the sites of row i, which is row k of the `fit`. Returns how far its estimates moved.
  virtual double refine(arma::uword i, const Fitted& fit, arma::uword k,
                        const arma::vec& noise) = 0;
};

arma::uvec positions_in(Range range);

// Refines the sites of some `rows` under a fixed model until each row has settled. Returns the
// posterior of their vectors. `design` has the rows of all the table.
Side settle_rows(LatentRows& table, const arma::uvec& rows, const arma::mat& design,
                 const FactorModel& model);

// Runs body(chunk) over all the rows, with progress. A chunk has enough rows to be worth a pass
// over the moments of all the parts.
template <typename Body>
void for_each_row_chunk(const std::size_t rows, const std::size_t parts, const int threads,
                        Progress& progress, const Body& body) {
  const std::size_t chunks = count_chunks(rows, std::max<std::size_t>(chunk_size(parts), 8));
  parallel_for(chunks, threads, progress,
               [&](const std::size_t chunk) { body(even_share(rows, chunks, chunk)); });
}

}  // namespace codazero

#endif
