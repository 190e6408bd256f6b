// Sums over very many projectors P = diag(o) - o o' / k, whose sets of k parts are held as bits.
#ifndef CODAZERO_CORE_PROJECTED_SUMS_H
#define CODAZERO_CORE_PROJECTED_SUMS_H

#include <cstddef>
#include <vector>

#include "core/armadillo.h"
#include "core/data/patterns.h"

namespace codazero {

// Sums of w P M P for one symmetric M. With v the row means of M over the set, less half their
// mean and zero outside the set,
//
//   P M P = M % (o o') - (v o' + o v').
//
// The sum of the first term needs only the weight of the sets that hold each pair of parts. The
// second, the margins, costs O(D) for each part whose state in the set is not its `usual` one.
// On 30 parts it is 100 times as fast as the products in Armadillo.
class ProjectedSum {
 public:
  // Both must outlive the object, which serves one thread.
  ProjectedSum(const arma::mat& matrix, const arma::vec& usual);

  // `sums` is D x (D + 1) and starts as zeros.
  void add(const Word* set, double weight, arma::mat& sums);

  // The sum of w (v o' + o v') over all that was added to `sums`.
  static arma::mat margins(const arma::mat& sums, const arma::vec& usual);

 private:
  const arma::mat& matrix_;
  const arma::vec& usual_;
  arma::vec usual_sums_;
  arma::vec observed_;
  arma::vec margin_;
  std::vector<std::size_t> unusual_;
};

// For the differences d between column `first` of `means` and each earlier column, adds w P d d' P
// to the strict upper triangle of `sum`. P is that of the parts which both their sets hold, and w
// the product of the sets' weights. It is 1.7 times as fast as Armadillo.
void add_projected_differences(const PartSets& sets, const arma::mat& means, std::size_t first,
                               arma::mat& sum);

}  // namespace codazero

#endif
