// Log-ratio coordinates of rows x of D parts, and their inverses:
//
//   clr_j   = log x_j - mean(log x)
//   alr_j   = log x_j - log x_reference
//   pivot_j = sqrt(r / (r + 1)) (log x_j - mean(log x_k, k > j)),  with r = D - j parts after j
//
// A cell that is not positive has no log, and makes missing just the coordinates that involve it.
#ifndef CODAZERO_CORE_LOGRATIO_H
#define CODAZERO_CORE_LOGRATIO_H

#include <cstddef>

#include "core/armadillo.h"
#include "core/data/table_view.h"

namespace codazero {

// `result` may be the memory of `cells` itself.
void clr(const Cells& cells, arma::mat& result, int threads);

void alr(const Cells& cells, std::size_t reference, arma::mat& result, int threads);

// By running sums, which takes O(N D) where a product with the basis takes O(N D^2).
void pivot_coordinates(const Cells& cells, arma::mat& result, int threads);
void pivot_to_clr(const Cells& coordinates, arma::mat& result);

// log(x) * basis, where a zero in the basis hides a missing log.
void balances(const Cells& cells, const arma::mat& basis, arma::mat& result, int threads);

// exp(l_j) / sum(exp(l)) for each row l, without overflow. Missing cells stay missing.
void closed_exp(const Cells& logs, arma::mat& result, int threads);

}  // namespace codazero

#endif
