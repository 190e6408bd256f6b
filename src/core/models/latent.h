// What the cells of a table say about their latent logs, for the factor model.
#ifndef CODAZERO_CORE_LATENT_H
#define CODAZERO_CORE_LATENT_H

#include <cstddef>

#include "core/data/censored.h"
#include "core/data/views.h"
#include "core/kernels/vectors.h"
#include "core/math/normal.h"

namespace codazero {

// A normal observation of a latent log that stands for the cell. It is exact if `noise` is 0.
struct Site {
  double value;
  double noise;
};

inline constexpr double kUninformative = 1e12;

class LatentTable {
 public:
  LatentTable(const std::size_t rows, const std::size_t parts) : rows_(rows), parts_(parts) {}
  virtual ~LatentTable() = default;

  std::size_t rows() const { return rows_; }
  std::size_t parts() const { return parts_; }
  virtual Site first_site(std::size_t i, std::size_t j) const = 0;
  // The law of the log given the cell and a `prior`. The table keeps the mean as its estimate.
  virtual Moments observe(std::size_t i, std::size_t j, Moments prior) = 0;
  virtual double estimate(std::size_t i, std::size_t j) const = 0;
  // Called between sweeps over a row.
  virtual void refresh(std::size_t /*i*/) {}

 private:
  std::size_t rows_;
  std::size_t parts_;
};

// Observed logs are exact, and holes lie under their bounds.
class LatentAmounts final : public LatentTable {
 public:
  explicit LatentAmounts(CensoredTable& table);

  Site first_site(std::size_t i, std::size_t j) const override;
  Moments observe(std::size_t i, std::size_t j, Moments prior) override;
  double estimate(const std::size_t i, const std::size_t j) const override {
    return table_.row(i)[j];
  }
  void refresh(const std::size_t i) override {
    if (table_.count_holes(i) > 1) table_.refresh_bounds(i);
  }

 private:
  CensoredTable& table_;
  std::vector<const Hole*> holes_;  // by cell; null if it is observed
};

// Counts are Poisson. A missing count says nothing.
class LatentCounts final : public LatentTable {
 public:
  explicit LatentCounts(const Cells& counts);

  Site first_site(std::size_t i, std::size_t j) const override;
  Moments observe(std::size_t i, std::size_t j, Moments prior) override;
  double estimate(const std::size_t i, const std::size_t j) const override {
    return posterior(i, j).mean;
  }
  Moments posterior(const std::size_t i, const std::size_t j) const {
    return logs_[j * rows() + i];
  }

 private:
  Cells counts_;
  std::vector<Moments> logs_;
};

}  // namespace codazero

#endif
