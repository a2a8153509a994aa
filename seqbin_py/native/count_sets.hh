// Whole sets of counts, as bitsets, for the rules whose counts can have any gaps. This is
// seqbin_py/filtering/pairs/bitset_sweeps.py, in C++.
#pragma once

#include "parity_bounds.hh"

namespace SeqBin {

class SetFilter {
public:
  static size_t words_for(int most) { return most / 64 + 1; }

  // The counts up to `most` before each value.
  void forward(const Domains& x, const Rule& rule, int most) {
    words = words_for(most);
    sets.assign(x.values.size() * words, 0);
    for (int j = 0; j < x.offsets[1]; j++) row(j)[0] = 1;
    for (int i = 1; i < x.length(); i++) {
      for (int k = x.offsets[i]; k < x.offsets[i + 1]; k++) {
        gather(x, i - 1, [&](int u) { return rule.cost(u, x.values[k]); });
        for (size_t w = 0; w < words; w++)
          row(k)[w] = by_cost[FREE][w] | by_cost[COUNTED][w] << 1 |
                      (w > 0 ? by_cost[COUNTED][w - 1] >> 63 : 0);
      }
    }
    gather(x, x.length() - 1, [](int) { return FREE; });
  }

  // After forward: whether a whole sequence has this count.
  bool reaches(int count) const { return by_cost[FREE][count / 64] >> count % 64 & 1; }

  // After forward: marks the values on a sequence that has one of `counts`.
  void backward(const Domains& x, const Rule& rule, const std::vector<int>& counts,
                std::vector<char>& keep) {
    for (auto& set : by_cost) set.assign(words, 0);
    for (int count : counts) by_cost[FREE][count / 64] |= Word{1} << count % 64;
    for (int i = x.length() - 1; i >= 0; i--) {
      for (int j = x.offsets[i]; j < x.offsets[i + 1]; j++) {
        if (i + 1 < x.length()) gather(x, i + 1, [&](int v) { return rule.cost(x.values[j], v); });
        Word any = 0;
        for (size_t w = 0; w < words; w++)
          any |= row(j)[w] &= by_cost[FREE][w] | by_cost[COUNTED][w] >> 1 |
                              (w + 1 < words ? by_cost[COUNTED][w + 1] << 63 : 0);
        keep[j] = any != 0;
      }
    }
  }

private:
  using Word = std::uint64_t;
  size_t words = 0;
  std::vector<Word> sets, by_cost[2];

  Word* row(int j) { return &sets[j * words]; }

  // The unions of the sets at position i, over its free values and over its counted ones.
  template <class CostOf> void gather(const Domains& x, int i, CostOf cost_of) {
    for (auto& set : by_cost) set.assign(words, 0);
    for (int j = x.offsets[i]; j < x.offsets[i + 1]; j++)
      if (const int cost = cost_of(x.values[j]); cost != FORBIDDEN)
        for (size_t w = 0; w < words; w++) by_cost[cost][w] |= row(j)[w];
  }
};

}  // namespace SeqBin
