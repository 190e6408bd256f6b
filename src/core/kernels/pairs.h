// Loops over two doubles at a time, for the few hot ones that choose between values. Under R's
// default flags GCC compiles those to branches, `omp simd` or not, and zeros are too irregular for
// a branch predictor. The vector type is understood by GCC and Clang on every processor.
#ifndef CODAZERO_CORE_PAIRS_H
#define CODAZERO_CORE_PAIRS_H

#include <cstddef>
#include <cstring>

namespace codazero {

using Pair = double __attribute__((vector_size(2 * sizeof(double))));

inline Pair both(const double value) { return Pair{value, value}; }
inline double sum_of(const Pair pair) { return pair[0] + pair[1]; }

// 1 where a comparison of pairs holds, and 0 elsewhere.
template <typename Mask>
Pair indicator(const Mask holds) {
  return holds ? both(1) : both(0);
}

// Two neighbouring elements of any array.
struct TwoElements {
  std::size_t first;

  Pair load(const double* array) const {
    Pair pair;
    std::memcpy(&pair, array + first, sizeof pair);
    return pair;
  }
  void store(double* array, const Pair pair) const {
    std::memcpy(array + first, &pair, sizeof pair);
  }
  static Pair summand(const Pair pair) { return pair; }
};

// The last of an odd number of elements. It fills both halves, so a sum must take only one.
struct LastElement {
  std::size_t first;

  Pair load(const double* array) const { return both(array[first]); }
  void store(double* array, const Pair pair) const { array[first] = pair[0]; }
  static Pair summand(const Pair pair) { return Pair{pair[0], 0}; }
};

// Calls body(at) with each TwoElements, and the LastElement if `size` is odd.
template <typename Body>
void for_each_pair(const std::size_t size, const Body& body) {
  for (std::size_t i = 0; i + 1 < size; i += 2) body(TwoElements{i});
  if (size % 2 == 1) body(LastElement{size - 1});
}

}  // namespace codazero

#endif
