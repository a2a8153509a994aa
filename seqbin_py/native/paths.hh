// The cheapest and the dearest paths through each value, for a priced rule. This is
// seqbin_py/filtering/costs/extreme_paths.py, in C++.
#pragma once

#include "parity_bounds.hh"

namespace SeqBin {

// From a least total to a greatest one. The default is empty.
struct Span {
  static constexpr long long FAR = 1LL << 61;
  long long least = FAR, greatest = -FAR;

  Span operator+(Span other) const { return {least + other.least, greatest + other.greatest}; }
  void widen(Span other) {
    least = std::min(least, other.least);
    greatest = std::max(greatest, other.greatest);
  }
};

class PathFilter {
public:
  // The totals before each value. Returns those of the whole sequence.
  Span forward(const Domains& x, const Rule& rule) {
    sweep(x, rule, false, before);
    Span total;
    for (size_t j = x.offsets[x.length() - 1]; j < before.size(); j++) total.widen(before[j]);
    return total;
  }

  // After forward: marks the values whose totals meet `wanted`.
  void backward(const Domains& x, const Rule& rule, Span wanted, std::vector<char>& keep) {
    sweep(x, rule, true, after);
    for (size_t j = 0; j < keep.size(); j++) {
      const Span total = before[j] + after[j];
      keep[j] = total.least <= wanted.greatest && wanted.least <= total.greatest;
    }
  }

private:
  std::vector<Span> before, after;

  static void sweep(const Domains& x, const Rule& rule, bool backward, std::vector<Span>& spans) {
    spans.resize(x.values.size());
    const int step = backward ? -1 : 1;
    int i = backward ? x.length() - 1 : 0;
    for (int j = x.offsets[i]; j < x.offsets[i + 1]; j++) spans[j] = {0, 0};
    const long long stride = backward ? 1 : rule.side(), least = rule.least();
    for (; 0 <= i + step && i + step < x.length(); i += step) {
      for (int k = x.offsets[i + step]; k < x.offsets[i + step + 1]; k++) {
        const int* costs = rule.table() + (x.values[k] - least) * (backward ? rule.side() : 1);
        Span span;
        for (int j = x.offsets[i]; j < x.offsets[i + 1]; j++) {
          const int cost = costs[(x.values[j] - least) * stride];
          span.widen(spans[j] + Span{cost, cost});
        }
        spans[k] = span;
      }
    }
  }
};

}  // namespace SeqBin
