#include "core/data/censored.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace codazero {
namespace {

// Bounds stay this far apart in logs, so that a cell between them keeps a variance.
constexpr double kLeastWidth = 1e-6;

// An unknown cell starts at this fraction of its upper limit, or at its lower limit over it.
constexpr double kStartFraction = 0.65;

double starting_log(const Interval bounds) {
  if (bounds.lower == -kInfinity)
    return bounds.bounded() ? bounds.upper + std::log(kStartFraction) : 0;
  if (bounds.upper == kInfinity) return bounds.lower - std::log(kStartFraction);
  return (bounds.lower + bounds.upper) / 2;
}

// From logs of shares of a closed row to logs of ratios to its measured sum: y / (1 + others + y)
// is the share if y = share (1 + others) / (1 - share). A share of 1 or more bounds nothing.
Interval ratios_of_shares(const Interval shares, const double others) {
  const auto ratio = [=](const double share) {
    return share + std::log((1 + others) / (1 - std::exp(share)));
  };
  return {shares.lower > -kInfinity && shares.lower < 0 ? ratio(shares.lower) : -kInfinity,
          shares.upper < 0 ? ratio(shares.upper) : kInfinity};
}

// `stated`, with its upper end lowered to the amount `most` as far as its lower end allows.
Interval capped_at(const Interval stated, const double most) {
  const double top = std::log(std::max(most, std::numeric_limits<double>::min()));
  return {stated.lower, std::min(stated.upper, std::max(top, stated.lower + kLeastWidth))};
}

}  // namespace

Interval Limits::logs(const std::size_t i, const std::size_t j) const {
  Interval result;
  if (!(upper(i, j) > 0)) return result;
  result.upper = std::log(upper(i, j));
  if (!lower.empty() && lower(i, j) > 0) {
    result.lower = std::min(std::log(lower(i, j)), result.upper - kLeastWidth);
  }
  return result;
}

double filled_sum(const Unknowns cells, const arma::vec& logs) {
  double sum = 0;
  for (std::size_t a = 0; a < cells.size(); ++a) sum += cells[a].filled ? std::exp(logs[a]) : 0;
  return sum;
}

void meet_sum(const Unknowns cells, const double sum, arma::vec& logs) {
  arma::vec shares(cells.size());
  for (int step = 0; step < 50; ++step) {
    const double lacking = sum - filled_sum(cells, logs);
    if (!(std::fabs(lacking) > 1e-12 * sum)) return;
    double movable = 0, held = 0;
    for (std::size_t a = 0; a < cells.size(); ++a) {
      const double amount = cells[a].filled ? std::exp(logs[a]) : 0;
      const Interval bounds = cells[a].bounds;
      const bool free = lacking > 0 ? logs[a] < bounds.upper : logs[a] > bounds.lower;
      (free ? movable : held) += amount;
      shares[a] = free ? amount : 0;
    }
    if (!(movable > 0 && sum > held)) return;
    shares /= movable;
    const double move = std::log((sum - held) / movable) / arma::dot(shares, shares);
    for (std::size_t a = 0; a < cells.size(); ++a) {
      if (shares[a] > 0) logs[a] = cells[a].bounds.clamp(logs[a] + move * shares[a]);
    }
  }
}

CensoredTable::CensoredTable(const Cells& cells, const Limits& limits, const arma::mat& design,
                             const arma::vec& key)
    : logs_(cells.cols(), cells.rows(), arma::fill::none),
      design_(design.t()),
      log_sums_(cells.rows()),
      room_(limits.room.empty() ? 0 : cells.rows()),
      closed_(cells.rows()),
      remainders_(limits.remainder.empty() ? 0 : cells.rows()),
      start_(cells.rows() + 1, 0) {
  std::size_t count = 0;
  for (std::size_t j = 0; j < parts(); ++j) {
    for (std::size_t i = 0; i < rows(); ++i) count += cells(i, j) > 0 ? 0 : 1;
  }
  unknowns_.reserve(count);
  for (std::size_t i = 0; i < rows(); ++i) read_sample(cells, limits, i);
  arma::vec order = key;
  if (key.is_empty()) {
    order.zeros(parts());
    for (int pass = 0; pass < 5; ++pass) {
      place_free_cells(order);
      order = clr_mean();
    }
  }
  place_free_cells(order);
  for (std::size_t i = 0; i < rows(); ++i) {
    std::sort(unknowns_.data() + start_[i], unknowns_.data() + start_[i + 1],
              [&](const Unknown& a, const Unknown& b) { return order[a.part] < order[b.part]; });
    if (!limits.ceiling.empty()) apply_ceiling(i, limits.ceiling);
    if (!room_.is_empty()) open_room(i);
    if (closed_[i] != 0) follow_shares(i);
    if (has_remainders()) read_remainder(limits, i);
  }
}

// A remainder that stands well above its error tightens the upper bounds, overrules lower ones that
// it cannot hold, and gives the cells a better start.
void CensoredTable::read_remainder(const Limits& limits, const std::size_t i) {
  const Unknowns cells = unknowns(i);
  const bool fills =
      std::any_of(cells.begin(), cells.end(), [](const Unknown& cell) { return cell.filled; });
  const double sum = std::exp(log_sums_[i]);
  remainders_[i] = {fills ? limits.remainder(i, 0) / sum : kMissing,
                    limits.remainder_sd(i, 0) / sum};
  if (!(remainders_[i].value > 3 * remainders_[i].sd)) return;
  double least = 0;
  for (const Unknown& cell : cells) least += std::exp(cell.stated.lower);
  const double most = remainders_[i].value + 3 * remainders_[i].sd;
  for (std::size_t h = start_[i]; h < start_[i + 1]; ++h) {
    Unknown& cell = unknowns_[h];
    if (least >= most) cell.stated.lower = -kInfinity;
    if (cell.stated.upper < kInfinity) cell.stated = capped_at(cell.stated, most);
    restart_within(i, cell, cell.stated);
  }
  arma::vec start = estimates(i);
  meet_sum(cells, remainders_[i].value, start);
  set_estimates(i, start);
}

arma::vec CensoredTable::estimates(const std::size_t i) const {
  const Unknowns cells = unknowns(i);
  arma::vec result(cells.size(), arma::fill::none);
  for (std::size_t a = 0; a < cells.size(); ++a) result[a] = logs_.at(cells[a].part, i);
  return result;
}

void CensoredTable::set_estimates(const std::size_t i, const arma::vec& estimates) {
  const Unknowns cells = unknowns(i);
  for (std::size_t a = 0; a < cells.size(); ++a) logs_.at(cells[a].part, i) = estimates[a];
}

void CensoredTable::read_sample(const Cells& cells, const Limits& limits, const std::size_t i) {
  double sum = 0;
  for (std::size_t j = 0; j < parts(); ++j) sum += cells(i, j) > 0 ? cells(i, j) : 0;
  log_sums_[i] = std::log(sum);
  closed_[i] = static_cast<char>(!std::isnan(limits.target(i, 0)));
  if (!room_.is_empty()) room_[i] = closed_[i] != 0 ? kInfinity : limits.room(i, 0) / sum;
  const double log_whole = closed_[i] != 0 ? std::log(limits.target(i, 0)) : log_sums_[i];
  for (std::uint32_t j = 0; j < parts(); ++j) {
    const double value = cells(i, j);
    if (value > 0) {
      logs_.at(j, i) = std::log(value) - log_sums_[i];
      continue;
    }
    const Interval amounts = value == 0 ? limits.logs(i, j) : Interval{};
    const Interval stated{amounts.lower - log_whole, amounts.upper - log_whole};
    const bool filled = value == 0 ? limits.upper(i, j) > 0 : limits.fills_missing;
    unknowns_.push_back({j, filled, stated, stated});
    logs_.at(j, i) = starting_log(stated);
  }
  start_[i + 1] = unknowns_.size();
}

// A cell without bounds starts at its part's `mean`, moved to the level of the sample's other
// cells.
void CensoredTable::place_free_cells(const arma::vec& mean) {
  for (std::size_t i = 0; i < rows(); ++i) {
    arma::vec logs = sample(i);
    std::size_t placed = parts();
    for (const Unknown& cell : unknowns(i)) {
      if (cell.stated.bounded()) continue;
      logs[cell.part] = mean[cell.part];
      placed -= 1;
    }
    if (placed == parts()) continue;
    const double level = arma::accu(logs - mean) / static_cast<double>(placed);
    for (const Unknown& cell : unknowns(i)) {
      if (!cell.stated.bounded()) logs[cell.part] += level;
    }
  }
}

// The amount that a cell will be filled with, over s. The cap keeps a stray estimate from
// overflowing.
double CensoredTable::mass(const std::size_t i, const Unknown& cell) const {
  return cell.filled ? std::exp(std::min(logs_.at(cell.part, i), 30.0)) : 0;
}

double CensoredTable::filled_mass(const std::size_t i) const {
  double sum = 0;
  for (const Unknown& cell : unknowns(i)) sum += mass(i, cell);
  return sum;
}

// The room that the other cells leave to one that holds `own` of the `whole` filled mass. If they
// overfill the sample, all shrink in proportion.
double CensoredTable::room_for(const std::size_t i, const double own, const double whole) const {
  return whole > room_[i] ? own * room_[i] / whole : room_[i] - (whole - own);
}

void CensoredTable::restart_within(const std::size_t i, Unknown& cell, const Interval bounds) {
  cell.bounds = bounds;
  double& estimate = logs_.at(cell.part, i);
  if (estimate >= bounds.upper) estimate = starting_log(bounds);
}

void CensoredTable::apply_ceiling(const std::size_t i, const Grid& ceiling) {
  for (std::size_t h = start_[i]; h < start_[i + 1]; ++h) {
    Unknown& cell = unknowns_[h];
    const double top = std::log(ceiling(i, cell.part)) - log_sums_[i];
    if (!cell.filled || top < cell.stated.lower + kLeastWidth) continue;
    cell.stated.upper = std::min(cell.stated.upper, top);
    restart_within(i, cell, cell.stated);
  }
}

// Each cell starts with all the room that the others' lower limits leave. A room that cannot bind
// is dropped, and so is one that holds nothing: that is an error of measurement, not a bound.
void CensoredTable::open_room(const std::size_t i) {
  double spare = room_[i], most = 0;
  for (const Unknown& cell : unknowns(i)) {
    spare -= std::exp(cell.stated.lower);
    most += cell.filled ? std::exp(cell.stated.upper) : 0;
  }
  if (!(spare > 1e-9 && most > room_[i])) room_[i] = kInfinity;
  if (room_[i] == kInfinity) return;
  for (std::size_t h = start_[i]; h < start_[i + 1]; ++h) {
    Unknown& cell = unknowns_[h];
    if (!cell.filled) continue;
    restart_within(i, cell, capped_at(cell.stated, spare + std::exp(cell.stated.lower)));
  }
}

// Each upper bound moves toward the room that the other cells leave. Cells that press against
// their bounds would all take the same slack at once, so the step is divided among them.
void CensoredTable::share_room(const std::size_t i) {
  const double whole = filled_mass(i);
  double pressing = 0;
  for (const Unknown& cell : unknowns(i)) pressing += mass(i, cell) / std::exp(cell.bounds.upper);
  for (std::size_t h = start_[i]; h < start_[i + 1]; ++h) {
    Unknown& cell = unknowns_[h];
    if (!cell.filled) continue;
    const double own = mass(i, cell), before = std::exp(cell.bounds.upper);
    const double left = room_for(i, own, whole);
    cell.bounds = capped_at(cell.stated, before + (left - before) / std::max(1.0, pressing));
  }
}

void CensoredTable::refresh_bounds(const std::size_t i) {
  if (unknowns(i).size() < 2) return;
  if (closed_[i] != 0) follow_shares(i);
  if (is_crowded(i)) share_room(i);
}

// In a closed row a limit is a share of the whole, which includes the other filled cells.
void CensoredTable::follow_shares(const std::size_t i) {
  // To save memory, each cell's upper bound stores its mass until the second loop replaces it.
  double whole = 0;
  for (std::size_t h = start_[i]; h < start_[i + 1]; ++h) {
    whole += unknowns_[h].bounds.upper = mass(i, unknowns_[h]);
  }
  for (std::size_t h = start_[i]; h < start_[i + 1]; ++h) {
    Unknown& cell = unknowns_[h];
    cell.bounds = ratios_of_shares(cell.stated, whole - cell.bounds.upper);
  }
}

Interval CensoredTable::bounds_given_others(const std::size_t i, const std::size_t a) const {
  const Unknown& cell = unknowns(i)[a];
  const bool crowded = is_crowded(i);
  if (!cell.filled || (closed_[i] == 0 && !crowded)) return cell.stated;
  const double own = mass(i, cell), whole = filled_mass(i);
  if (!crowded) return ratios_of_shares(cell.stated, whole - own);
  return capped_at(cell.stated, room_for(i, own, whole));
}

arma::vec CensoredTable::clr_mean() const {
  const arma::vec means = arma::mean(logs_, 1);
  return means - arma::mean(means);
}

void CensoredTable::write_estimates(arma::mat& result) const {
  result.zeros();
  for (std::size_t i = 0; i < rows(); ++i) {
    for (const Unknown& cell : unknowns(i)) {
      result.at(i, cell.part) = std::max(std::exp(logs_.at(cell.part, i) + log_sums_[i]),
                                         std::numeric_limits<double>::min());
    }
  }
}

}  // namespace codazero
