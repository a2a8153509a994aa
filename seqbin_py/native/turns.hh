// The sweeps of a turn rule, on parity bounds: counts of turns have no gap within one parity
// (docs/algorithm.md). This is seqbin_py/filtering/turns/direction_sweeps.py, in C++.
#pragma once

#include "parity_bounds.hh"
#include "turn_rule.hh"

namespace SeqBin {

class TurnFilter {
public:
  // The counts before each value, in each direction. Returns those of the whole sequence.
  Bounds forward(const Domains& x, const TurnRule& rule) {
    const int directions = rule.directions();
    before.assign(x.values.size() * directions, EMPTY);
    for (int j = 0; j < x.offsets[1]; j++) before[j * directions] = ZERO;
    const auto leaving = [&](int j, bool up) {
      Bounds counts = EMPTY;
      for (int q = 0; q < directions; q++)
        counts =
            unite(counts, priced(before[j * directions + q], up ? rule.rise(q) : rule.fall(q)));
      return counts;
    };
    for (int i = 1; i < x.length(); i++)
      step(x, i - 1, i, leaving, [&](int k, Bounds below, int same, Bounds above) {
        Bounds* own = &before[k * directions];
        if (same >= 0) std::copy_n(&before[same * directions], directions, own);
        own[rule.after_rise()] = unite(own[rule.after_rise()], below);
        own[rule.after_fall()] = unite(own[rule.after_fall()], above);
      });
    Bounds total = EMPTY;
    for (size_t k = x.offsets[x.length() - 1] * directions; k < before.size(); k++)
      total = unite(total, before[k]);
    return total;
  }

  // After forward: marks the values on a sequence that has one of `counts`, which ascend.
  void backward(const Domains& x, const TurnRule& rule, const std::vector<int>& counts,
                std::vector<char>& keep) {
    const int directions = rule.directions();
    after.assign(before.size(), ZERO);
    const auto entering = [&](int k, bool lower) {
      return after[k * directions + (lower ? rule.after_fall() : rule.after_rise())];
    };
    for (int i = x.length() - 2; i >= 0; i--)
      step(x, i + 1, i, entering, [&](int j, Bounds below, int same, Bounds above) {
        for (int q = 0; q < directions; q++)
          after[j * directions + q] =
              unite(same >= 0 ? after[same * directions + q] : EMPTY,
                    unite(priced(above, rule.rise(q)), priced(below, rule.fall(q))));
      });
    next.assign(counts);
    for (size_t j = 0; j < keep.size(); j++) {
      Bounds through = EMPTY;
      for (size_t k = j * directions; k < (j + 1) * directions; k++)
        through = unite(through, sums(before[k], after[k]));
      keep[j] = next.meets(through);
    }
  }

private:
  static constexpr Bounds ZERO = {0, NONE, 0, NONE};
  std::vector<Bounds> before, after, from_on;
  NextCounts next;

  // Visits each value at position `to`, with the unions over the values at `from` that are below it
  // and above it, and the index of the equal one or -1. counts_of(j, is_below) is what j adds.
  template <class CountsOf, class Visit>
  void step(const Domains& x, int from, int to, CountsOf counts_of, Visit visit) {
    const int first = x.offsets[from], size = x.offsets[from + 1] - first;
    from_on.resize(size + 1);
    Bounds below = from_on[size] = EMPTY;
    for (int j = size - 1; j >= 0; j--)
      from_on[j] = unite(from_on[j + 1], counts_of(first + j, false));
    for (int k = x.offsets[to], j = 0; k < x.offsets[to + 1]; k++) {
      for (; j < size && x.values[first + j] < x.values[k]; j++)
        below = unite(below, counts_of(first + j, true));
      const bool tie = j < size && x.values[first + j] == x.values[k];
      visit(k, below, tie ? first + j : -1, from_on[j + tie]);
    }
  }
};

}  // namespace SeqBin
