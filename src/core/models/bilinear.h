// Normal posteriors for the two sides of a bilinear model, cell = row vector . part vector:
//
//   row vector   (1,    level, factors...)
//   part vector  (mean, 1,     loadings...)
#ifndef CODAZERO_CORE_BILINEAR_H
#define CODAZERO_CORE_BILINEAR_H

#include <cstddef>

#include "core/kernels/vectors.h"
#include "core/math/random.h"

namespace codazero {

inline constexpr std::size_t kLeading = 2;  // the entries before the factors
inline constexpr std::size_t kRowFixed = 0;
inline constexpr std::size_t kPartFixed = 1;

// Second moments are stored as upper triangles, column after column.
inline std::size_t packed_size(const std::size_t width) { return width * (width + 1) / 2; }
inline std::size_t packed_at(const std::size_t a, const std::size_t b) {
  return a <= b ? packed_size(b) + a : packed_size(a) + b;
}

// The first and second moments of all the rows' vectors, or of all the parts'.
struct Side {
  std::size_t width = 0;
  std::size_t fixed = 0;  // the entry that is 1
  Vector means;
  Vector seconds;

  Side() = default;
  Side(const std::size_t count, const std::size_t entries, const std::size_t fixed_entry) {
    reset(count, entries, fixed_entry);
  }

  // Keeps the memory. The second moments are left to be written.
  void reset(std::size_t count, std::size_t entries, std::size_t fixed_entry);

  std::size_t count() const { return means.size() / width; }
  double* mean(const std::size_t i) { return &means[i * width]; }
  const double* mean(const std::size_t i) const { return &means[i * width]; }
  double* second(const std::size_t i) { return &seconds[i * packed_size(width)]; }
  const double* second(const std::size_t i) const { return &seconds[i * packed_size(width)]; }

  // Gives vector i no uncertainty about its mean.
  void make_certain(std::size_t i);
  // Puts a random draw in place of vector i.
  void draw(std::size_t i, Random& random);
  // The mean of all the second moments, as a full matrix.
  Vector average_second() const;
  // Each vector times `map`, which has `entries` columns.
  Side transformed(const Vector& map, std::size_t entries, int threads) const;
};

// Independent normal priors on the entries; a precision of 0 is flat.
struct Prior {
  Vector mean;
  Vector precision;
};

// Gathers weighted observations of one vector's products with those of the other side.
class Evidence {
 public:
  explicit Evidence(const std::size_t width)
      : width_(width), first_(width, 0.0), second_(packed_size(width), 0.0) {}

  void add(const Side& other, const std::size_t j, const double value, const double weight) {
    add_scaled(weight * value, other.mean(j), first_.data(), width_);
    add_scaled(weight, other.second(j), second_.data(), second_.size());
  }

  // Writes the posterior of vector i, and forgets the observations.
  void solve(const Prior& prior, Side& side, std::size_t i);

 private:
  std::size_t width_;
  Vector first_, second_, covariance_, shift_;
};

// The law of one vector's product with any of the other side.
class Products {
 public:
  void load(const Side& side, std::size_t i);

  Moments with(const Side& other, const std::size_t j) const {
    const double mean = dot(mean_, other.mean(j), other.width);
    const double square = dot(doubled_.data(), other.second(j), doubled_.size());
    return {mean, square > mean * mean ? square - mean * mean : 0};
  }

 private:
  const double* mean_ = nullptr;
  Vector doubled_;  // second moments, twice off the diagonal
};

}  // namespace codazero

#endif
