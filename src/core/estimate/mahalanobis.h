// Mahalanobis distances in subcompositions, all from one clr mean m and precision matrix W. For a
// row with observed parts o and other parts h, let r be log x_o - m_o, centred. Then
//
//   r_h = B r,  B = -inv(W_hh) W_ho      is the conditional expectation of the other parts,
//   d^2 = r' Q r,  Q = W_oo + W_oh B     is the squared distance on the observed parts,
//
// by the usual formulas for a partitioned normal law.
#ifndef CODAZERO_CORE_MAHALANOBIS_H
#define CODAZERO_CORE_MAHALANOBIS_H

#include "core/armadillo.h"
#include "core/data/progress.h"
#include "core/data/table_view.h"

namespace codazero {

struct Departures {
  arma::vec squared;   // d^2 of each row
  arma::mat score;     // (Q r)_j / sqrt(Q_jj): how many standard deviations an observed part lies
                       // from what the row's others predict; without it, d^2 loses score^2
  arma::mat residual;  // r and r_h, centred together
};

void subcomposition_distances(const Cells& cells, const arma::vec& mean, const arma::mat& precision,
                              Departures& result, Progress& progress);

}  // namespace codazero

#endif
