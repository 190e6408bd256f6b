#include "core/models/bilinear.h"

#include <algorithm>
#include <stdexcept>

#include "core/kernels/parallel.h"
#include "core/math/linalg.h"

namespace codazero {
namespace {

// The place of a vector's k-th free entry.
std::size_t free_entry(const std::size_t k, const std::size_t fixed) {
  return k < fixed ? k : k + 1;
}

Vector unpack(const double* packed, const std::size_t width) {
  Vector full(width * width);
  for (std::size_t b = 0; b < width; ++b) {
    for (std::size_t a = 0; a < width; ++a) full[b * width + a] = packed[packed_at(a, b)];
  }
  return full;
}

}  // namespace

void Side::reset(const std::size_t count, const std::size_t entries,
                 const std::size_t fixed_entry) {
  width = entries;
  fixed = fixed_entry;
  means.assign(count * entries, 0.0);
  seconds.resize(count * packed_size(entries));
  for (std::size_t i = 0; i < count; ++i) mean(i)[fixed] = 1;
}

void Side::make_certain(const std::size_t i) {
  const double* const x = mean(i);
  double* out = second(i);
  for (std::size_t b = 0; b < width; ++b) {
    for (std::size_t a = 0; a <= b; ++a) *out++ = x[a] * x[b];
  }
}

void Side::draw(const std::size_t i, Random& random) {
  const std::size_t size = width - 1;
  Vector noise(size, 0.0), covariance(size * size);
  for (std::size_t at = 0; at < covariance.size(); ++at) {
    const std::size_t a = free_entry(at % size, fixed), b = free_entry(at / size, fixed);
    covariance[at] = second(i)[packed_at(a, b)] - mean(i)[a] * mean(i)[b];
  }
  random.perturb(noise.data(), covariance.data(), size);
  for (std::size_t k = 0; k < size; ++k) mean(i)[free_entry(k, fixed)] += noise[k];
  make_certain(i);
}

Vector Side::average_second() const {
  Vector sum(packed_size(width), 0.0);
  for (std::size_t i = 0; i < count(); ++i) {
    add_scaled(1.0 / count(), second(i), sum.data(), sum.size());
  }
  return unpack(sum.data(), width);
}

Side Side::transformed(const Vector& map, const std::size_t entries, const int threads) const {
  Side result(count(), entries, fixed);
  for_each_lane(count(), threads, [&](std::size_t, const RowRange range) {
    Vector mapped(width);
    for (std::size_t i = range.first; i < range.first + range.size; ++i) {
      const Vector full = unpack(second(i), width);
      double* out = result.second(i);
      for (std::size_t b = 0; b < entries; ++b) {
        const double* const column = &map[b * width];
        result.mean(i)[b] = dot(mean(i), column, width);
        for (std::size_t k = 0; k < width; ++k) mapped[k] = dot(&full[k * width], column, width);
        for (std::size_t a = 0; a <= b; ++a) *out++ = dot(&map[a * width], mapped.data(), width);
      }
    }
  });
  return result;
}

void Evidence::solve(const Prior& prior, Side& side, const std::size_t i) {
  const std::size_t size = width_ - 1, fixed = side.fixed;
  covariance_.resize(size * size);
  shift_.resize(size);
  for (std::size_t k = 0; k < size; ++k) {
    const std::size_t b = free_entry(k, fixed);
    shift_[k] = first_[b] - second_[packed_at(fixed, b)] + prior.precision[b] * prior.mean[b];
    for (std::size_t l = 0; l <= k; ++l) {
      covariance_[k * size + l] = covariance_[l * size + k] =
          second_[packed_size(b) + free_entry(l, fixed)];
    }
    covariance_[k * (size + 1)] += prior.precision[b];
  }
  if (!invert_small(covariance_.data(), size)) throw std::range_error("singular evidence");
  for (std::size_t k = 0; k < size; ++k) {
    side.mean(i)[free_entry(k, fixed)] = dot(&covariance_[k * size], shift_.data(), size);
  }
  side.make_certain(i);
  for (std::size_t k = 0; k < size; ++k) {
    double* const column = side.second(i) + packed_size(free_entry(k, fixed));
    for (std::size_t l = 0; l <= k; ++l) column[free_entry(l, fixed)] += covariance_[k * size + l];
  }
  std::fill(first_.begin(), first_.end(), 0.0);
  std::fill(second_.begin(), second_.end(), 0.0);
}

void Products::load(const Side& side, const std::size_t i) {
  mean_ = side.mean(i);
  doubled_.assign(packed_size(side.width), 0.0);
  add_scaled(2, side.second(i), doubled_.data(), doubled_.size());
  for (std::size_t a = 0; a < side.width; ++a) doubled_[packed_at(a, a)] /= 2;
}

}  // namespace codazero
