// The ways to hold a set of totals, each as a row of `words` cells. Forward, a row has the totals
// so far. Backward, it has those of them from which a wanted total can be reached.
#pragma once

#include <cstdint>

#include "paths.hh"

namespace SeqBin {

// Exact sets, for costs of 0 and 1. Most fit one word, which the compiler should know.
template <bool wide> struct TotalBits {
  using Cell = std::uint64_t;
  size_t size = 1;

  size_t words() const { return wide ? size : 1; }
  static void add(Cell* row, int total) { row[total / 64] |= Cell{1} << total % 64; }
  static bool has(const Cell* row, int total) { return row[total / 64] >> total % 64 & 1; }

  // The last arc round a ring pays for two runs, so a cost may be 2.
  void push(Cell* into, const Cell* from, long long cost) const {
    for (size_t w = 0; w < words(); w++)
      into[w] |= from[w] << cost | (w > 0 ? from[w - 1] >> 1 >> (63 - cost) : 0);
  }

  // Adds to `into` the totals of `before` that the cost takes to `after`. Says if there are any.
  bool pull(Cell* into, const Cell* before, const Cell* after, long long cost) const {
    Cell any = 0;
    for (size_t w = 0; w < words(); w++) {
      const Cell carry = w + 1 < words() ? after[w + 1] << 1 << (63 - cost) : 0;
      const Cell useful = (after[w] >> cost | carry) & before[w];
      into[w] |= useful;
      any |= useful;
    }
    return any != 0;
  }
};

// The least and the greatest total, for any costs.
struct TotalSpans {
  using Cell = Span;

  static size_t words() { return 1; }
  static void add(Cell* row, long long total) { row->widen({total, total}); }
  static void push(Cell* into, const Cell* from, long long cost) {
    into->widen(*from + Span{cost, cost});
  }

  static bool pull(Cell* into, const Cell* before, const Cell* after, long long cost) {
    const Span useful = {std::max(before->least, after->least - cost),
                         std::min(before->greatest, after->greatest - cost)};
    if (useful.least > useful.greatest) return false;
    into->widen(useful);
    return true;
  }
};

}  // namespace SeqBin
