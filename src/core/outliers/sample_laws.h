// What the samples of a table look like without their wrong cells. A sample's logs are y = B d + e,
// with d its covariates, and e follows mixtures of Student laws:
//
//   p(e) = sum_k share[k] t(e; offset[k], S[k]).
//
// The scatter of the whole table is shrunk toward a diagonal one, and each component's toward that
// of the whole table, so any number of rows will do. No sample is judged by a law that it helped to
// make: its own term w r r' leaves the scatter by the formula of Sherman and Morrison,
//
//   P[-i] = P + w (P r)(P r)' / (1 - w r' P r),   P = S^-1.
#ifndef CODAZERO_CORE_SAMPLE_LAWS_H
#define CODAZERO_CORE_SAMPLE_LAWS_H

#include <vector>

#include "core/armadillo.h"
#include "core/data/progress.h"
#include "core/outliers/cell_bounds.h"

namespace codazero {

inline constexpr double kSampleDf = 5;

// A sample's unknown and wrong cells, and their covariance given the others.
struct Doubt {
  arma::uvec parts;
  arma::mat covariance;
};

// A table with the expected logs in place of its unknown and wrong cells.
struct MendedTable {
  arma::mat logs;  // D x N
  std::vector<Doubt> doubts;
};

struct SampleLaw {
  arma::vec offset;
  // Of closed samples, D x D and blind to their level. Open ones have one more entry, a dilution
  // that is common to all parts, which is a cell like the others and is stated to be 0.
  arma::mat precision;
  double log_height = 0;  // log(share) - log(det(S)) / 2
  // For each sample, its weight in the offset and in the scatter.
  arma::rowvec in_offset;
  arma::rowvec in_scatter;
};

using LawMixture = std::vector<SampleLaw>;

class SampleLaws {
 public:
  SampleLaws(const CellBounds& table, int threads);

  // Fits the law of the whole table, and any mixtures, going on from the last fit. `noise` holds
  // each part's variance given the others.
  void fit(const MendedTable& mended, const arma::vec& noise, Progress& progress);

  // The next fits are of mixtures with so many components.
  void split(const arma::uvec& components);

  const std::vector<LawMixture>& mixtures() const { return mixtures_; }
  // D x N: B d and e, each from a regression without its own sample.
  const arma::mat& fitted() const { return fitted_; }
  const arma::mat& residuals() const { return residuals_; }

 private:
  // K x N: the share of each sample in each component, and its weight under Student's law.
  struct Memberships {
    arma::mat share;
    arma::mat weight;
  };

  void regress(const arma::mat& logs);
  void fit_whole(const MendedTable& mended, const arma::vec& noise);
  LawMixture fit_components(const MendedTable& mended, const Memberships& members) const;
  Memberships assign(const MendedTable& mended, const LawMixture& mixture) const;
  void invert(arma::mat scatter, double share, SampleLaw& law) const;

  const CellBounds& table_;
  int threads_;
  arma::mat fitted_, residuals_, scatter_;
  arma::rowvec weights_;
  std::vector<Memberships> members_;
  std::vector<LawMixture> mixtures_;
};

}  // namespace codazero

#endif
