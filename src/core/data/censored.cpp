#include "core/data/censored.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace codazero {

CensoredTable::CensoredTable(const Cells& cells, const Limits& limits, const double* key)
    : parts_(cells.cols()),
      logs_(cells.rows() * cells.cols()),
      log_sums_(cells.rows()),
      closed_(cells.rows()),
      start_{0} {
  for (std::size_t i = 0; i < rows(); ++i) {
    double sum = 0;
    for (std::size_t j = 0; j < parts_; ++j) sum += cells(i, j) > 0 ? cells(i, j) : 0;
    log_sums_[i] = std::log(sum);
    closed_[i] = static_cast<char>(!std::isnan(limits.target(i, 0)));
    const double log_whole = closed_[i] != 0 ? std::log(limits.target(i, 0)) : log_sums_[i];
    for (std::size_t j = 0; j < parts_; ++j) {
      const double value = cells(i, j);
      if (value > 0) {
        row(i)[j] = std::log(value) - log_sums_[i];
        continue;
      }
      const bool bounded = value == 0 && limits.limit(i, j) > 0;
      const double limit = bounded ? std::log(limits.limit(i, j)) - log_whole : kInfinity;
      holes_.push_back({j, limit, limit, bounded || (value != 0 && limits.fills_missing)});
      row(i)[j] = bounded ? limit + std::log(0.65) : 0;
    }
    start_.push_back(holes_.size());
  }
  Vector order(parts_, 0.0);
  if (key != nullptr) {
    order.assign(key, key + parts_);
  } else {
    for (int pass = 0; pass < 5; ++pass) {
      place_free_holes(order.data());
      order = mean();
    }
  }
  place_free_holes(order.data());
  for (std::size_t i = 0; i < rows(); ++i) {
    std::sort(holes_.data() + start_[i], holes_.data() + start_[i + 1],
              [&](const Hole& a, const Hole& b) { return order[a.part] < order[b.part]; });
    refresh_bounds(i);
  }
}

void CensoredTable::place_free_holes(const double* mean) {
  for (std::size_t i = 0; i < rows(); ++i) {
    const auto for_free_holes = [&](const auto& visit) {
      for (std::size_t h = start_[i]; h < start_[i + 1]; ++h) {
        if (holes_[h].limit == kInfinity) visit(holes_[h].part);
      }
    };
    double excess = 0, others = parts_;
    for_free_holes([&](const std::size_t j) {
      row(i)[j] = mean[j];
      others -= 1;
    });
    if (others == parts_) continue;
    for (std::size_t j = 0; j < parts_; ++j) excess += row(i)[j] - mean[j];
    for_free_holes([&](const std::size_t j) { row(i)[j] += excess / others; });
  }
}

void CensoredTable::refresh_bounds(const std::size_t i) {
  if (closed_[i] == 0) return;
  const std::size_t first = start_[i], end = start_[i + 1];
  // `bound` holds each hole's mass between the two loops.
  double whole = 0;
  for (std::size_t h = first; h < end; ++h) {
    const double mass = std::exp(std::min(row(i)[holes_[h].part], 30.0));
    whole += holes_[h].bound = holes_[h].filled ? mass : 0;
  }
  for (std::size_t h = first; h < end; ++h) {
    Hole& hole = holes_[h];
    hole.bound =
        hole.limit >= 0
            ? kInfinity
            : hole.limit + std::log((1 + (whole - hole.bound)) / (1 - std::exp(hole.limit)));
  }
}

Vector CensoredTable::mean() const {
  Vector sums(parts_, 0.0);
  for (std::size_t i = 0; i < rows(); ++i) add_scaled(1.0 / rows(), row(i), sums.data(), parts_);
  centre(sums.data(), parts_);
  return sums;
}

void CensoredTable::write_holes(const MatrixView<double> result) const {
  std::fill_n(result.data, result.rows * result.cols, 0.0);
  for (std::size_t i = 0; i < rows(); ++i) {
    for (std::size_t h = start_[i]; h < start_[i + 1]; ++h) {
      const std::size_t j = holes_[h].part;
      result(i, j) =
          std::max(std::exp(row(i)[j] + log_sums_[i]), std::numeric_limits<double>::min());
    }
  }
}

}  // namespace codazero
