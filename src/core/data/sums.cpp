#include "core/data/sums.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

namespace codazero {
namespace {

constexpr double kSumTolerance = 0.02;
constexpr std::size_t kProbeRows = 12;
// In a wide table, totals and other columns stand near its ends, and totals are among its largest.
constexpr std::size_t kEdgeColumns = 64;
constexpr std::size_t kLargestColumns = 16;

using ColumnSet = std::vector<bool>;
using ProbeSums = std::array<double, kProbeRows>;

double column_digit(const SampleNumbers& x, const std::size_t j) {
  double digit = 1;
  for (std::size_t i = 0; i < x.rows && digit > 2e-7; ++i)
    digit = std::min(digit, last_digit(x.amount(i, j)));
  return digit;
}

// A few rows, on which a set is tried before the others are looked at.
struct Probes {
  std::vector<std::size_t> rows;
  std::vector<ProbeSums> amounts;    // of each column
  std::vector<ProbeSums> before;     // the sum of the columns before each, and of all
  std::vector<std::size_t> by_size;  // the columns, from the largest

  explicit Probes(const SampleNumbers& x) : amounts(x.cols), before(x.cols + 1), by_size(x.cols) {
    const std::size_t count = std::min(x.rows, kProbeRows);
    std::vector<double> sizes(x.cols);
    for (std::size_t k = 0; k < count; ++k) {
      rows.push_back(fullest_row(x, k * x.rows / count, (k + 1) * x.rows / count));
      for (std::size_t j = 0; j < x.cols; ++j) {
        amounts[j][k] = x.amount(rows[k], j);
        before[j + 1][k] = before[j][k] + amounts[j][k];
        sizes[j] += amounts[j][k];
      }
    }
    std::iota(by_size.begin(), by_size.end(), 0);
    std::stable_sort(by_size.begin(), by_size.end(),
                     [&](const std::size_t a, const std::size_t b) { return sizes[a] > sizes[b]; });
  }

  static std::size_t fullest_row(const SampleNumbers& x, std::size_t i, const std::size_t end) {
    std::pair<std::size_t, std::size_t> best{x.cols + 1, i};
    for (; i < end && best.first > 0; ++i) {
      std::size_t missing = 0;
      for (std::size_t j = 0; j < x.cols; ++j) missing += std::isnan(x(i, j)) ? 1 : 0;
      best = std::min(best, {missing, i});
    }
    return best.second;
  }
};

// The search for the sets that add up to one column or constant.
class SumSearch {
 public:
  SumSearch(const SampleNumbers& x, const Probes& probes, Sum target)
      : x_(x), probes_(probes), best_(std::move(target)) {
    if (best_.column) rounding_ = 2 * column_digit(x, *best_.column);
    for (std::size_t k = 0; k < probes.rows.size(); ++k) {
      low_[k] = wanted(probes.rows[k]) - tolerance(probes.rows[k]);
      high_[k] = wanted(probes.rows[k]) + tolerance(probes.rows[k]);
      if (high_[k] > 0) used_.push_back(k);
    }
  }

  std::optional<Sum> run() {
    if (used_.size() < 2) return std::nullopt;
    try_runs();
    if (best_.inside.empty() || !best_.outside.empty()) try_other_sets();
    return best_.inside.empty() ? std::nullopt : std::optional<Sum>(best_);
  }

 private:
  double wanted(const std::size_t i) const {
    return best_.column ? x_.amount(i, *best_.column) : best_.total;
  }

  double tolerance(const std::size_t i) const {
    return kSumTolerance * wanted(i) + std::min(rounding_, 0.1 * wanted(i));
  }

  template <typename Test>
  std::size_t count_probes(const Test& test) const {
    return static_cast<std::size_t>(std::count_if(used_.begin(), used_.end(), test));
  }

  // Sums grow with a run, so each probe tells where a run from `first` would have to end.
  void try_runs() {
    const std::vector<ProbeSums>& before = probes_.before;
    for (std::size_t first = 0; first < std::min(x_.cols, kEdgeColumns); ++first) {
      const std::size_t stop = best_.column >= first ? *best_.column : x_.cols;
      for (std::size_t at = 0; at < used_.size(); at += 2) {
        const std::size_t probe = used_[at];
        const auto fits = [&](const ProbeSums& sums) {
          return sums[probe] - before[first][probe] <= high_[probe];
        };
        const ProbeSums* const past =
            std::partition_point(before.data() + first, before.data() + stop + 1, fits);
        const std::size_t end = static_cast<std::size_t>(past - before.data()) - 1;
        const std::size_t hits = count_probes([&](const std::size_t k) {
          const double sum = before[end][k] - before[first][k];
          return sum >= low_[k] && sum <= high_[k];
        });
        if (end < first + 2 || hits < 2 || 4 * hits < used_.size()) continue;
        ColumnSet set(x_.cols);
        for (std::size_t j = first; j < end; ++j) set[j] = true;
        consider(std::move(set));
        break;
      }
    }
  }

  // Takes or leaves each column in turn, for as long as most probes can still reach their target.
  void try_other_sets() {
    struct Branch {
      std::size_t depth;
      bool taken;
      ProbeSums least, most;
    };
    const std::size_t slips = used_.size() / 4;
    std::vector<std::size_t> order;
    ProbeSums all{};
    for (const std::size_t j : probes_.by_size) {
      const ProbeSums& own = probes_.amounts[j];
      const auto passes = [&](const std::size_t k) { return own[k] > high_[k]; };
      if (best_.column == j || count_probes(passes) > slips) continue;
      order.push_back(j);
      for (const std::size_t k : used_) all[k] += own[k];
    }
    ColumnSet set(x_.cols);
    std::vector<Branch> open{{0, false, {}, all}};
    tries_left_ = kTries;
    for (int steps = 0; steps < 8192 && !open.empty() && tries_left_ > 0; ++steps) {
      const Branch branch = open.back();
      open.pop_back();
      const auto fails = [&](const std::size_t k) {
        return branch.least[k] > high_[k] || branch.most[k] < low_[k];
      };
      if (count_probes(fails) > slips) continue;
      if (branch.depth > 0) set[order[branch.depth - 1]] = branch.taken;
      if (branch.depth == order.size()) {
        consider(set);
        continue;
      }
      Branch left{branch.depth + 1, false, branch.least, branch.most}, taken = left;
      taken.taken = true;
      for (const std::size_t k : used_) {
        left.most[k] -= probes_.amounts[order[branch.depth]][k];
        taken.least[k] += probes_.amounts[order[branch.depth]][k];
      }
      open.push_back(left);
      open.push_back(taken);
    }
  }

  void consider(ColumnSet set) {
    if (tries_left_ == 0) return;
    --tries_left_;
    const std::vector<double> excess = polish(set);
    const std::vector<std::size_t> rows = fitting_rows(set, excess);
    if (rows.size() < 2 || !is_beyond_chance(set, excess, rows)) return;
    Sum found{best_.column, best_.total, {}, {}};
    for (std::size_t j = 0; j < x_.cols; ++j) {
      if (best_.column == j || !matters(j, set[j], excess, rows)) continue;
      (set[j] ? found.inside : found.outside).push_back(j);
    }
    if (found.inside.size() > std::max<std::size_t>(1, best_.inside.size())) best_ = found;
    // With no column outside it, no set could be larger.
    if (found.outside.empty()) tries_left_ = 0;
  }

  // Adds and removes single columns while that helps. Gives each row's sum less its target.
  std::vector<double> polish(ColumnSet& set) const {
    std::vector<double> excess(x_.rows), weight(x_.rows);
    for (std::size_t i = 0; i < x_.rows; ++i) {
      excess[i] = -wanted(i);
      weight[i] = wanted(i) > 0 ? 1 / wanted(i) : 0;
    }
    const auto add = [&](const std::size_t j, const double sign) {
      for (std::size_t i = 0; i < x_.rows; ++i) excess[i] += sign * x_.amount(i, j);
    };
    // The cap keeps a few wrong rows from deciding.
    const auto cost = [&](const std::size_t j, const double sign) {
      double sum = 0;
      for (std::size_t i = 0; i < x_.rows; ++i) {
        sum += std::min(0.05, std::abs(excess[i] + sign * x_.amount(i, j)) * weight[i]);
      }
      return sum;
    };
    for (std::size_t j = 0; j < x_.cols; ++j) {
      if (set[j]) add(j, 1);
    }
    double least = cost(0, 0);
    bool changed = true;
    for (int pass = 0; changed && pass < 4; ++pass) {
      changed = false;
      for (const std::size_t j : probes_.by_size) {
        const double sign = set[j] ? -1 : 1, flipped = cost(j, sign);
        if (best_.column == j || flipped > least - 1e-12) continue;
        add(j, sign);
        set[j] = sign > 0;
        least = flipped;
        changed = true;
      }
    }
    return excess;
  }

  // None, unless four fifths fit. Days may be short, so it is enough that many rows meet a constant
  // exactly and none passes it. A row that lacks a value may fall short too.
  std::vector<std::size_t> fitting_rows(const ColumnSet& set,
                                        const std::vector<double>& excess) const {
    std::vector<std::size_t> rows;
    std::size_t counted = 0, exact = 0, over = 0;
    for (std::size_t i = 0; i < x_.rows; ++i) {
      bool excused = wanted(i) == 0;
      for (std::size_t j = 0; j < x_.cols && !excused && excess[i] < -1e-9 * wanted(i); ++j) {
        excused = set[j] && std::isnan(x_(i, j));
      }
      if (excused) continue;
      ++counted;
      if (std::abs(excess[i]) <= tolerance(i)) rows.push_back(i);
      if (std::abs(excess[i]) <= 1e-6 * wanted(i)) ++exact;
      if (excess[i] > tolerance(i)) ++over;
    }
    const bool capped = !best_.column && exact > 3 && 10 * exact >= 3 * counted && over == 0;
    if (5 * rows.size() < 4 * counted && !capped) rows.clear();
    return rows;
  }

  bool is_beyond_chance(const ColumnSet& set, const std::vector<double>& excess,
                        const std::vector<std::size_t>& rows) const {
    const auto count = static_cast<double>(rows.size());
    double variance = 0, digit = 1, misses = 0;
    for (std::size_t j = 0; j < x_.cols; ++j) {
      if (!set[j]) continue;
      double sum = 0, squares = 0;
      for (const std::size_t i : rows) {
        const double share = x_.amount(i, j) / wanted(i);
        sum += share;
        squares += share * share;
      }
      variance += std::max(0.0, squares - sum * sum / count) / (count - 1);
      if (digit > 1e-7) digit = std::min(digit, column_digit(x_, j));
    }
    for (const std::size_t i : rows) misses += (4 * std::abs(excess[i]) + digit) / wanted(i);
    const double chance = misses / count / (2.5 * std::sqrt(variance));
    const auto cols = static_cast<double>(x_.cols);
    const double log_tries = std::log(cols + 10) + std::min(cols, 13.0) * std::log(2.0);
    return chance < 0.35 && -count * std::log(chance) > log_tries + 4;
  }

  // Whether taking a column out of the set, or into it, would double the miss of most rows.
  bool matters(const std::size_t j, const bool inside, const std::vector<double>& excess,
               const std::vector<std::size_t>& rows) const {
    std::size_t filled = 0, worse = 0;
    for (const std::size_t i : rows) {
      const double change = inside ? -x_.amount(i, j) : std::abs(x_(i, j));
      if (change == 0 || std::isnan(change)) continue;
      ++filled;
      if (std::abs(excess[i] + change) > 2 * std::abs(excess[i]) + 1e-9 * wanted(i)) ++worse;
    }
    return worse > 0 && 4 * worse >= 3 * filled;
  }

  static constexpr int kTries = 8;
  const SampleNumbers& x_;
  const Probes& probes_;
  Sum best_;
  double rounding_ = 0;
  ProbeSums low_{}, high_{};
  std::vector<std::size_t> used_;  // the probes that have a target
  int tries_left_ = kTries;
};

// Adds the constants, such as a depth of sequencing, that a long run or all columns but one meet.
void add_shown_totals(const Probes& probes, std::vector<double>& totals) {
  const std::size_t cols = probes.amounts.size(), count = probes.rows.size();
  const auto add = [&](const auto& sum) {
    const double total = sum(0);
    for (std::size_t k = 1; k < count; ++k) {
      if (std::abs(sum(k) - total) > 5e-6 * total) return;
    }
    const auto is_same = [&](const double known) { return std::abs(known - total) < 0.01 * total; };
    if (total > 0 && std::none_of(totals.begin(), totals.end(), is_same)) totals.push_back(total);
  };
  for (std::size_t j = 0; j < cols; ++j) {
    add([&](const std::size_t k) { return probes.before[cols][k] - probes.amounts[j][k]; });
    for (std::size_t end = cols; j < 16 && end > j + 2 && end + 16 > cols; --end) {
      add([&](const std::size_t k) { return probes.before[end][k] - probes.before[j][k]; });
    }
  }
}

}  // namespace

std::vector<Sum> find_sums(const SampleNumbers& x, std::vector<double> totals) {
  std::vector<Sum> sums;
  if (x.rows < 2 || x.cols < 3) return sums;
  const Probes probes(x);
  const auto search = [&](Sum target) {
    const std::optional<Sum> found = SumSearch(x, probes, std::move(target)).run();
    if (found) sums.push_back(*found);
  };
  add_shown_totals(probes, totals);
  for (const double total : totals) search({std::nullopt, total, {}, {}});
  std::vector<std::size_t> columns = probes.by_size;
  if (x.cols > 2 * kEdgeColumns) columns.resize(kLargestColumns);
  std::sort(columns.begin(), columns.end());
  for (const std::size_t j : columns) {
    if (j < kEdgeColumns || j + kEdgeColumns >= x.cols) search({j, 0, {}, {}});
  }
  return sums;
}

}  // namespace codazero
