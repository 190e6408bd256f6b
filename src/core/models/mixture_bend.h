// Takes some of the skew out of each part's logs. Pollution or ore gives many elements a long upper
// tail, from which a symmetric law would infer a long lower one. With z = (y - centre) / scale,
//
//   bent y = y + skew * scale * (sqrt(1 + z^2) - 1),
//
// whose slope runs smoothly from 1 - skew to 1 + skew.
#ifndef CODAZERO_CORE_MIXTURE_BEND_H
#define CODAZERO_CORE_MIXTURE_BEND_H

#include <cmath>
#include <vector>

#include "core/armadillo.h"
#include "core/data/censored.h"

namespace codazero {

// Of one part. The default changes nothing.
struct Bend {
  double centre = 0;
  double scale = 1;
  double skew = 0;

  // `y` may be infinite.
  double apply(const double y) const {
    if (skew == 0 || std::isinf(y)) return y;
    return y + skew * scale * (radius(y) - 1);
  }

  double undo(const double bent) const {
    if (skew == 0) return bent;
    const double u = (bent - centre) / scale + skew, flat = 1 - skew * skew;
    return centre + scale * (u - skew * std::sqrt(u * u + flat)) / flat;
  }

  double slope(const double y) const { return 1 + skew * (y - centre) / scale / radius(y); }

 private:
  double radius(const double y) const {
    const double z = (y - centre) / scale;
    return std::sqrt(1 + z * z);
  }
};

// The bends that best straighten the normal probability plots of the measured log amounts. The
// table's estimates only give the unknown cells their ranks.
std::vector<Bend> fit_bends(const CensoredTable& table);

// The sum of the log slopes at the measured cells: what a log-likelihood of bent logs lacks to be
// one of the logs.
double log_jacobian(const CensoredTable& table, const std::vector<Bend>& bends);

}  // namespace codazero

#endif
