// What the rest of a sample says of each of its cells. With residual r, precision P, g = P r and
// m = r'g, a Student law with v degrees of freedom in d dimensions gives cell j
//
//   mean = y[j] - g[j] / P[j, j],   variance = (v + m - g[j]^2 / P[j, j]) / ((v + d - 1) P[j, j]),
//
// so all cells cost one product. A cell that is known only by its bounds enters as a measurement
// with noise (its site in expectation propagation), and a missing one with infinite noise. The
// components are weighted by their densities without cell j, and the mixtures equally.
#ifndef CODAZERO_CORE_CELL_FORECAST_H
#define CODAZERO_CORE_CELL_FORECAST_H

#include <vector>

#include "core/armadillo.h"
#include "core/outliers/sample_laws.h"

namespace codazero {

struct Forecast {
  arma::vec mean, variance;  // of each cell, given the others
  arma::vec mended;          // the expected logs, given all
  Doubt doubt;
  double distance = 0;  // squared, over all the cells that count
  double strain = 0;    // (v + m) / (v + d), which is about 1 in an ordinary sample
};

// One object serves many samples in turn.
class Forecaster {
 public:
  explicit Forecaster(const SampleLaws& laws) : laws_(laws) {}

  // For sample i, whose cells have these `logs` with this `precision`: infinite where a cell is
  // measured, and 0 where it is not to count.
  void forecast(arma::uword i, const arma::vec& logs, const arma::vec& precision, Forecast& result);

 private:
  // The same under one law, with the log densities of the sample and of it without each cell.
  struct Conditional {
    arma::vec mean, variance, log_density, shift;
    arma::mat covariance;
    double distance = 0, dimension = 0, whole_density = 0;
  };

  double load_sample(const SampleLaw& law, arma::uword i, const arma::vec& logs);
  void condition(const SampleLaw& law, arma::uword i, const arma::vec& logs,
                 const arma::vec& precision, bool weighed, Conditional& result);
  void add_mixture(arma::uword count, const arma::vec& logs, Forecast& result);

  const SampleLaws& laws_;
  std::vector<Conditional> conditionals_;
  arma::uvec unknown_;
  arma::vec own_, pull_, residual_, gradient_, diagonal_, work_, weights_;
  arma::mat columns_;
};

}  // namespace codazero

#endif
