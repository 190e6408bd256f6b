#include "core/outliers/cell_forecast.h"

#include <algorithm>
#include <cmath>

#include "core/kernels/vectors.h"
#include "core/math/linalg.h"

namespace codazero {
namespace {

// The precision of a cell of which nothing is known. It keeps every matrix invertible.
constexpr double kFaintPrecision = 1e-6;
// The power of the densities, which softens the borders between components.
constexpr double kSoftness = 0.8;

}  // namespace

void Forecaster::forecast(const arma::uword i, const arma::vec& logs, const arma::vec& precision,
                          Forecast& result) {
  unknown_ = arma::find_finite(precision);
  result.mean.zeros(logs.n_elem);
  result.variance.zeros(logs.n_elem);
  result.mended = logs;
  result.doubt.parts = unknown_;
  result.doubt.covariance.zeros(unknown_.n_elem, unknown_.n_elem);
  result.distance = result.strain = 0;
  for (const LawMixture& mixture : laws_.mixtures()) {
    if (conditionals_.size() < mixture.size()) conditionals_.resize(mixture.size());
    for (arma::uword k = 0; k < mixture.size(); ++k) {
      condition(mixture[k], i, logs, precision, mixture.size() > 1, conditionals_[k]);
    }
    add_mixture(mixture.size(), logs, result);
  }
  // So far these are the first two moments about `logs`.
  result.variance -= arma::square(result.mean);
  result.mean += logs;
}

// Sets the residual, and the vector whose outer product takes the sample out of the precision.
// Returns what that adds to the log determinant of the scatter.
double Forecaster::load_sample(const SampleLaw& law, const arma::uword i, const arma::vec& logs) {
  const double away = law.in_offset[i] / (1 - law.in_offset[i]);
  own_.zeros(logs.n_elem);
  residual_ = logs;
  for (arma::uword j = 0; j < law.offset.n_elem; ++j) {
    own_[j] = laws_.residuals().at(j, i) - law.offset[j];
    residual_[j] += away * own_[j] - laws_.fitted().at(j, i) - law.offset[j];
  }
  multiply_vector(law.precision, own_.memptr(), pull_);
  const double square = dot(own_.memptr(), pull_.memptr(), own_.n_elem);
  const double left = std::max(1 - law.in_scatter[i] * square, 1e-9);
  pull_ *= std::sqrt(law.in_scatter[i] / left);
  return std::log(left);
}

void Forecaster::condition(const SampleLaw& law, const arma::uword i, const arma::vec& logs,
                           const arma::vec& precision, const bool weighed, Conditional& result) {
  const arma::uword size = logs.n_elem, count = unknown_.n_elem;
  const double own_determinant = load_sample(law, i, logs);
  multiply_vector(law.precision, residual_.memptr(), gradient_);
  gradient_ += dot(pull_.memptr(), residual_.memptr(), size) * pull_;
  diagonal_ = law.precision.diag() + arma::square(pull_);

  // The unknown cells u move by -shift = -C g[u], with C = (P[u, u] + their own precision)^-1.
  arma::mat& covariance = result.covariance;
  covariance.set_size(count, count);
  columns_.set_size(size, count);
  for (arma::uword b = 0; b < count; ++b) {
    std::copy_n(law.precision.colptr(unknown_[b]), size, columns_.colptr(b));
    add_scaled(pull_[unknown_[b]], pull_.memptr(), columns_.colptr(b), size);
    for (arma::uword a = 0; a < count; ++a) covariance.at(a, b) = columns_.at(unknown_[a], b);
    covariance.at(b, b) += precision[unknown_[b]] + kFaintPrecision;
  }
  double determinant = 0;
  require_definite(invert_with_determinant(covariance, determinant));
  result.shift.zeros(count);
  for (arma::uword b = 0; b < count; ++b) {
    add_scaled(gradient_[unknown_[b]], covariance.colptr(b), result.shift.memptr(), count);
  }
  result.dimension = static_cast<double>(size - count) - 1;
  for (arma::uword b = 0; b < count; ++b) {
    add_scaled(-result.shift[b], columns_.colptr(b), gradient_.memptr(), size);
    multiply_vector(columns_, covariance.colptr(b), work_);
    for (arma::uword j = 0; j < size; ++j) diagonal_[j] -= work_[j] * columns_.at(j, b);
    result.dimension += precision[unknown_[b]] * covariance.at(b, b);
  }
  result.distance = std::max(dot(residual_.memptr(), gradient_.memptr(), size), 0.0);

  const double height = law.log_height - (own_determinant + determinant) / 2;
  const auto log_kernel = [](const double distance, const double dimension) {
    return -(kSampleDf + dimension) / 2 * std::log1p(distance / kSampleDf);
  };
  result.whole_density = weighed ? height + log_kernel(result.distance, result.dimension) : 0;
  result.mean.set_size(size);
  result.variance.set_size(size);
  result.log_density.zeros(size);
  for (arma::uword j = 0, a = 0; j < size; ++j) {
    // `own` is the cell's precision in the sample, and `counted` its share of a dimension.
    double variance = 1 / std::max(diagonal_[j], kFaintPrecision), step = gradient_[j] * variance;
    double own = 1 / variance, counted = 1, volume = own;
    if (a < count && unknown_[a] == j) {
      counted = precision[j] * covariance.at(a, a);
      volume = std::max(1 - counted, 1e-9);
      variance = covariance.at(a, a) / volume;
      step = result.shift[a++] / volume;
      own = precision[j] * volume;
    }
    const double distance = std::max(result.distance - own * step * step, 0.0);
    const double dimension = std::max(result.dimension - counted, 0.0);
    result.mean[j] = -step;
    result.variance[j] = variance * (kSampleDf + distance) / (kSampleDf + dimension);
    if (weighed) {
      result.log_density[j] = height - std::log(volume) / 2 + log_kernel(distance, dimension);
    }
  }
}

// Adds the mixture of the first `count` conditionals to the result.
void Forecaster::add_mixture(const arma::uword count, const arma::vec& logs, Forecast& result) {
  const auto weigh = [&](const auto& log_density) {
    weights_.set_size(count);
    for (arma::uword k = 0; k < count; ++k) weights_[k] = log_density(conditionals_[k]);
    const double top = weights_.max();
    for (double& weight : weights_)
      weight = weight == top ? 1 : std::exp(kSoftness * (weight - top));
    weights_ /= arma::accu(weights_) * laws_.mixtures().size();
  };
  for (arma::uword j = 0; j < logs.n_elem; ++j) {
    weigh([j](const Conditional& given) { return given.log_density[j]; });
    for (arma::uword k = 0; k < count; ++k) {
      const Conditional& given = conditionals_[k];
      result.mean[j] += weights_[k] * given.mean[j];
      result.variance[j] += weights_[k] * (given.variance[j] + given.mean[j] * given.mean[j]);
    }
  }
  weigh([](const Conditional& given) { return given.whole_density; });
  for (arma::uword k = 0; k < count; ++k) {
    const Conditional& given = conditionals_[k];
    for (arma::uword a = 0; a < unknown_.n_elem; ++a) {
      result.mended[unknown_[a]] -= weights_[k] * given.shift[a];
    }
    result.doubt.covariance += weights_[k] * given.covariance;
    result.distance += weights_[k] * given.distance;
    result.strain += weights_[k] * (kSampleDf + given.distance) / (kSampleDf + given.dimension);
  }
}

}  // namespace codazero
