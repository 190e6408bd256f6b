#include "core/kernels/projected_sums.h"

#include <algorithm>

#include "core/kernels/vectors.h"

namespace codazero {

ProjectedSum::ProjectedSum(const arma::mat& matrix, const arma::vec& usual)
    : matrix_(matrix),
      usual_(usual),
      usual_sums_(usual.n_elem, arma::fill::zeros),
      observed_(usual.n_elem),
      margin_(usual.n_elem),
      unusual_(usual.n_elem) {
  for (std::size_t b = 0; b < usual.n_elem; ++b) {
    add_scaled(usual[b], matrix.colptr(b), usual_sums_.memptr(), usual.n_elem);
  }
}

void ProjectedSum::add(const Word* set, const double weight, arma::mat& sums) {
  const std::size_t parts = usual_.n_elem;
  const double* const usual = usual_.memptr();
  double* const o = observed_.memptr();
  double* const v = margin_.memptr();
  std::size_t size = 0, changes = 0;
  for (std::size_t b = 0; b < parts; ++b) {
    const int held = has_part(set, b) ? 1 : 0;
    o[b] = held;
    size += held;
    unusual_[changes] = b;
    changes += o[b] != usual[b] ? 1 : 0;
  }
  if (size < 2) return;
  std::copy_n(usual_sums_.memptr(), parts, v);
  for (std::size_t at = 0; at < changes; ++at) {
    const std::size_t b = unusual_[at];
    add_scaled(o[b] - usual[b], matrix_.colptr(b), v, parts);
  }
  const double half_mean = dot(o, v, parts) / (2.0 * size), factor = weight / size;
  CODAZERO_SIMD()
  for (std::size_t a = 0; a < parts; ++a) v[a] = o[a] * factor * (v[a] - half_mean);
  // The last column sums v, and the others hold what o - usual adds to the sum of v o'.
  add_scaled(1, v, sums.colptr(parts), parts);
  for (std::size_t at = 0; at < changes; ++at) {
    const std::size_t b = unusual_[at];
    add_scaled(o[b] - usual[b], v, sums.colptr(b), parts);
  }
}

arma::mat ProjectedSum::margins(const arma::mat& sums, const arma::vec& usual) {
  const std::size_t parts = usual.n_elem;
  arma::mat half(sums.memptr(), parts, parts);
  for (std::size_t b = 0; b < parts; ++b) {
    add_scaled(usual[b], sums.colptr(parts), half.colptr(b), parts);
  }
  return half + half.t();
}

void add_projected_differences(const PartSets& sets, const arma::mat& means,
                               const std::size_t first, arma::mat& sum) {
  const std::size_t parts = sets.parts();
  std::vector<Word> shared(sets.words());
  arma::vec observed(parts), difference(parts);
  double* const o = observed.memptr();
  double* const d = difference.memptr();
  for (std::size_t second = 0; second < first; ++second) {
    sets.intersect(first, second, shared.data());
    double size = 0, total = 0;
    for (std::size_t a = 0; a < parts; ++a) {
      size += o[a] = has_part(shared.data(), a) ? 1 : 0;
      total += d[a] = o[a] * (means.at(a, first) - means.at(a, second));
    }
    if (size < 2) continue;
    add_scaled(-total / size, o, d, parts);
    const double weight = sets.weight(first) * sets.weight(second);
    for (std::size_t b = 1; b < parts; ++b) {
      if (o[b] != 0) add_scaled(weight * d[b], d, sum.colptr(b), b);
    }
  }
}

}  // namespace codazero
