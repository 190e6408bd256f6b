// The words that laboratories write in and beside a number, in lower case and without spaces or
// full stops.
#ifndef CODAZERO_CORE_CELL_WORDS_H
#define CODAZERO_CORE_CELL_WORDS_H

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <string_view>

namespace codazero::cell_words {

// clang-format off
inline constexpr std::string_view kNotDetected[] = {
    "nd", "<lod", "bdl", "<", "<dl", "<mdl", "<ld", "<rl", "<lor", "<lld", "<llod", "<idl", "<mrl",
    "<nwg", "<detectionlimit", "<limitofdetection", "<reportinglimit", "n/d", "bd", "bld", "blod",
    "bmdl", "brl", "notdetected", "nonedetected", "undetected", "nondetect", "non-detect",
    "nondetected", "non-detected", "belowdetection", "belowdetectionlimit", "belowreportinglimit",
    "belowlod", "belowdl", "*non-detect", "nn", "<ng"};
inline constexpr std::string_view kNotQuantified[] = {
    "<loq", "<lq", "<ql", "<lloq", "<pql", "<mql", "<bg", "<lc", "blq", "bql", "bloq", "dnq", "belowloq",
    "<quantificationlimit", "<limitofquantification", "belowquantificationlimit",
    "belowquantitationlimit"};
inline constexpr std::string_view kTrace[] = {"tr", "trace", "traces"};
inline constexpr std::string_view kOverRange[] = {
    ">uloq", ">ulq", ">uql", ">ul", ">udl", ">ulod", ">max", "aloq", "alq", "overrange",
    "over-range", "overlimit"};
inline constexpr std::string_view kNoResult[] = {
    "na", "", "<na>", "n/a", "#n/a", "nan", "null", "none", "missing", "-", "--", "---", "?",
    "\xe2\x80\x93", "\xe2\x80\x94", "notanalysed", "notanalyzed", "notmeasured", "notavailable",
    "nodata", "notreported", "notsampled", "nottested", "is", "i/s", "nss", "lnr",
    "insufficientsample", "ins", "snr", "ns", "nr", "nm", "*notreported", "#value!", "#div/0!"};

// Before a number. A sign comes after the longer signs that begin with it.
inline constexpr std::string_view kBelowSigns[] = {
    "<=", "<", "=<", "\xe2\x89\xa4", "\xe2\x89\xa6", "\xef\xbc\x9c", "&lt;", "less than"};
inline constexpr std::string_view kAboveSigns[] = {
    ">=", ">", "\xe2\x89\xa5", "\xe2\x89\xa7", "\xef\xbc\x9e", "&gt;", "greater than"};

// After a number: U is undetected, J is estimated, and B was also found in the blank.
inline constexpr std::string_view kBelowQualifiers[] = {"u", "uj", "nd", "bdl", "(u)", "(nd)"};
inline constexpr std::string_view kValueQualifiers[] = {"j", "j+", "j-", "jb", "bj", "(j)", "*"};
inline constexpr std::string_view kUnits[] = {
    "ppm", "ppb", "ppt", "pct", "percent", "permil", "wt", "\xe2\x80\xb0"};
inline constexpr std::string_view kMasses[] = {
    "g", "mg", "ug", "mcg", "ng", "\xc2\xb5g", "\xce\xbcg"};

// No-break, thin and narrow spaces, and the byte order mark.
inline constexpr std::string_view kWideSpaces[] = {
    "\xc2\xa0", "\xe2\x80\x89", "\xe2\x80\xaf", "\xef\xbb\xbf"};
inline constexpr std::string_view kThousandsMarks[] = {
    " ", "'", "\xe2\x80\x99", "\xc2\xa0", "\xe2\x80\x89", "\xe2\x80\xaf"};
inline constexpr std::string_view kMinusSigns[] = {"-", "\xe2\x88\x92"};
inline constexpr std::string_view kErrorSigns[] = {"\xc2\xb1", "+/-", "+-"};
// clang-format on

template <std::size_t Size>
bool has(const std::string_view (&words)[Size], const std::string_view key) {
  return std::find(std::begin(words), std::end(words), key) != std::end(words);
}

}  // namespace codazero::cell_words

#endif
