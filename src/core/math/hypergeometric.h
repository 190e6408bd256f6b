// The mean log of a hypergeometric count.
#ifndef CODAZERO_CORE_HYPERGEOMETRIC_H
#define CODAZERO_CORE_HYPERGEOMETRIC_H

namespace codazero {

// E log max(K, least), where K is the number of marked items among `drawn` that are taken without
// replacement from `total`. All three are whole numbers, and `least` is at most 1. It is right to
// about 1e-12, and its cost is bounded however large the numbers are.
double mean_log_hypergeometric(double marked, double total, double drawn, double least);

}  // namespace codazero

#endif
