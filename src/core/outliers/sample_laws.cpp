#include "core/outliers/sample_laws.h"

#include <algorithm>
#include <cmath>

#include "core/kernels/parallel.h"
#include "core/kernels/products.h"
#include "core/math/linalg.h"

namespace codazero {
namespace {

// In rows for each part: the weight of the diagonal in the whole table's scatter, and of that
// scatter in a component's.
constexpr double kDiagonalWeight = 0.5;
constexpr double kWholeWeight = 2;
constexpr int kMixtureSteps = 4;
// Keeps a group of one sample from fitting itself exactly, and a component from having no sample.
constexpr double kNextToNoRows = 1e-3;

// The sum of weight r r' over the columns r, and of the covariances of their unknown cells.
arma::mat scatter_of(const arma::mat& residuals, const arma::rowvec& weights,
                     const arma::rowvec& shares, const std::vector<Doubt>& doubts) {
  arma::mat scatter = multiply_transposed(residuals.each_row() % weights, residuals);
  for (arma::uword i = 0; i < doubts.size(); ++i) {
    const Doubt& doubt = doubts[i];
    for (arma::uword b = 0; b < doubt.parts.n_elem; ++b) {
      for (arma::uword a = 0; a < doubt.parts.n_elem; ++a) {
        scatter.at(doubt.parts[a], doubt.parts[b]) += shares[i] * doubt.covariance.at(a, b);
      }
    }
  }
  return scatter;
}

// Soft slices of the samples along `scores`. They are symmetric, since an axis has no sign.
arma::mat slices_along(const arma::rowvec& scores, const arma::uword count) {
  const arma::rowvec place = arma::tanh(0.8 * scores);
  arma::mat shares(count, scores.n_elem);
  for (arma::uword k = 0; k < count; ++k) {
    const double centre = (2.0 * k + 1) / count - 1;
    shares.row(k) = arma::exp(-arma::square((place - centre) * count));
  }
  return shares.each_row() / arma::sum(shares, 0);
}

}  // namespace

SampleLaws::SampleLaws(const CellBounds& table, const int threads)
    : table_(table), threads_(threads), weights_(table.rows(), arma::fill::ones), mixtures_(1) {}

void SampleLaws::fit(const MendedTable& mended, const arma::vec& noise, Progress& progress) {
  fit_whole(mended, noise);
  parallel_for(members_.size(), threads_, progress, [&](const std::size_t m) {
    for (int step = 0; step < kMixtureSteps; ++step) {
      mixtures_[m] = fit_components(mended, members_[m]);
      members_[m] = assign(mended, mixtures_[m]);
    }
  });
}

// Each mixture starts from slices along one principal axis of the standardised residuals, which
// needs no random numbers and no order of the rows or parts.
void SampleLaws::split(const arma::uvec& components) {
  const arma::vec scale = 1 / arma::sqrt(scatter_.diag());
  const Eigensystem axes(scatter_ % (scale * scale.t()));
  const arma::uword count = table_.parts(), usable = count - (table_.closed ? 1 : 0);
  for (arma::uword m = 0; m < components.n_elem; ++m) {
    const arma::uword axis = count - 1 - m % usable;
    const arma::vec loadings = axes.vectors.col(axis) % scale / std::sqrt(axes.values[axis]);
    members_.push_back({slices_along(loadings.t() * residuals_, components[m]),
                        arma::repmat(weights_, components[m], 1)});
  }
  mixtures_.resize(members_.size());
}

void SampleLaws::regress(const arma::mat& logs) {
  const arma::mat& design = table_.design;
  arma::mat centred = logs;
  if (table_.closed) centred.each_row() -= arma::mean(logs, 0);
  const arma::mat weighted = design.each_row() % weights_;
  arma::mat normal = multiply_transposed(weighted, design);
  for (arma::uword a = 1; a < normal.n_rows; ++a) normal.at(a, a) += kNextToNoRows;
  require_definite(invert_small(normal));
  const arma::mat solver = multiply(normal, weighted);
  residuals_ = centred - multiply(multiply_transposed(centred, solver), design);
  residuals_.each_row() /= 1 - arma::sum(design % solver, 0);
  fitted_ = logs - residuals_;
}

void SampleLaws::fit_whole(const MendedTable& mended, const arma::vec& noise) {
  const double diagonal = kDiagonalWeight * table_.parts(), rows = table_.rows() + diagonal;
  LawMixture whole(1);
  SampleLaw& law = whole[0];
  law.offset.zeros(table_.parts());
  law.in_offset.zeros(table_.rows());
  for (int step = 0; step < 2; ++step) {
    if (step > 0) weights_ = assign(mended, whole).weight;
    weights_ /= arma::mean(weights_);
    regress(mended.logs);
    scatter_ =
        scatter_of(residuals_, weights_, arma::ones<arma::rowvec>(table_.rows()), mended.doubts);
    scatter_.diag() += diagonal * noise;
    scatter_ /= rows;
    law.in_scatter = weights_ / rows;
    invert(scatter_, 1, law);
  }
  mixtures_[0] = whole;
}

LawMixture SampleLaws::fit_components(const MendedTable& mended, const Memberships& members) const {
  const double whole = kWholeWeight * table_.parts();
  LawMixture mixture(members.share.n_rows);
  for (arma::uword k = 0; k < mixture.size(); ++k) {
    SampleLaw& law = mixture[k];
    const arma::rowvec shares = members.share.row(k), weights = shares % members.weight.row(k);
    const double size = arma::accu(shares) + kNextToNoRows;
    // One row at the centre of the table keeps a lone sample from being its own component.
    law.in_offset = weights / (arma::accu(weights) + 1);
    law.offset = residuals_ * law.in_offset.t();
    const arma::mat scatter =
        scatter_of(residuals_.each_col() - law.offset, weights, shares, mended.doubts);
    law.in_scatter = weights / (size + whole);
    invert((scatter + whole * scatter_) / (size + whole), size / table_.rows(), law);
  }
  return mixture;
}

SampleLaws::Memberships SampleLaws::assign(const MendedTable& mended,
                                           const LawMixture& mixture) const {
  const arma::uword parts = table_.parts();
  const double dimension = parts - (table_.closed ? 1.0 : 0.0);
  Memberships members{arma::mat(mixture.size(), table_.rows()),
                      arma::mat(mixture.size(), table_.rows())};
  for (arma::uword k = 0; k < mixture.size(); ++k) {
    const SampleLaw& law = mixture[k];
    const arma::mat centred = residuals_.each_col() - law.offset;
    const arma::mat precision = law.precision.submat(0, 0, parts - 1, parts - 1);
    const arma::rowvec squares = arma::sum(centred % multiply(precision, centred), 0);
    for (arma::uword i = 0; i < table_.rows(); ++i) {
      const double left = std::max(1 - law.in_scatter[i] * squares[i], 1e-9);
      const double away = 1 / (1 - law.in_offset[i]);
      // An unknown cell would add about 1 to the squared distance, were it known.
      const double distance = squares[i] * away * away / left + mended.doubts[i].parts.n_elem;
      members.weight.at(k, i) = (kSampleDf + dimension) / (kSampleDf + distance);
      members.share.at(k, i) = law.log_height - std::log(left) / 2 +
                               (kSampleDf + dimension) / 2 * std::log(members.weight.at(k, i));
    }
  }
  members.share = arma::exp(members.share.each_row() - arma::max(members.share, 0));
  members.share.each_row() /= arma::sum(members.share, 0);
  return members;
}

void SampleLaws::invert(arma::mat scatter, const double share, SampleLaw& law) const {
  double log_determinant = 0;
  require_definite(invert_with_determinant(scatter, log_determinant));
  const arma::vec on_level = arma::sum(scatter, 1);
  const double level = arma::accu(on_level);
  if (table_.closed) {
    law.precision = scatter - on_level * on_level.t() / level;
    log_determinant += std::log(level);
  } else {
    law.precision = arma::join_cols(arma::join_rows(scatter, -on_level),
                                    arma::join_rows(-on_level.t(), arma::vec{level}));
  }
  law.log_height = std::log(share) - log_determinant / 2;
}

}  // namespace codazero
