// The law of one row's holes, given its observed parts and the bounds, under normal or Student
// log-ratios. Expectation propagation truncates all the holes jointly.
#ifndef CODAZERO_CORE_ROW_POSTERIOR_H
#define CODAZERO_CORE_ROW_POSTERIOR_H

#include <cstddef>

#include "core/data/censored.h"
#include "core/kernels/vectors.h"
#include "core/math/propagation.h"
#include "core/math/random.h"

namespace codazero {

struct LogRatioLaw {
  Vector mean;       // clr
  Vector precision;  // clr, D x D
  double df;         // infinite for the normal
};

// One object serves many rows in turn.
class RowPosterior {
 public:
  RowPosterior(CensoredTable& table, const LogRatioLaw& law) : table_(table), law_(law) {}

  // One sweep from the row's `sites` and Student `weight`, which it updates, as it does the
  // estimates in the table. Returns their largest change.
  double refine(std::size_t row, BoundSite* sites, double& weight);

  // Sweeps from scratch until nothing changes. Returns the weight.
  double solve(std::size_t row);

  // Of the row's holes number `a` and `b`, after refine() or solve().
  double covariance(const std::size_t a, const std::size_t b) const {
    return covariance_[b * size_ + a];
  }

  // Puts one random draw in the table.
  void draw(std::size_t row, Random& random);

 private:
  void condition(std::size_t row, const BoundSite* sites, double weight);
  void update_site(std::size_t hole, BoundSite& site);
  double student_weight(std::size_t row);
  void load_residual(std::size_t row);

  CensoredTable& table_;
  const LogRatioLaw& law_;
  std::size_t size_ = 0;
  Vector residual_, shift_, mean_, covariance_, column_;
};

}  // namespace codazero

#endif
