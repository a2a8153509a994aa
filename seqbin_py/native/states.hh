// The sweeps of a machine, on lanes: counts of turns have no gap within one parity
// (docs/algorithm.md). This is seqbin_py/filtering/turns/direction_sweeps.py, in C++.
#pragma once

#include "lanes.hh"
#include "machine.hh"

namespace SeqBin {

class StateFilter {
public:
  // The counts before each value, in each state. Returns those of the whole sequence.
  Lanes forward(const Domains& x, const Machine& machine) {
    const int states = machine.states();
    before.assign(x.values.size() * states, EMPTY);
    for (int j = 0; j < x.offsets[1]; j++) before[j * states] = ZERO;
    const auto leaving = [&](int j, bool up) {
      Lanes counts = EMPTY;
      for (int q = 0; q < states; q++)
        counts =
            unite(counts, priced(before[j * states + q], up ? machine.rise(q) : machine.fall(q)));
      return counts;
    };
    for (int i = 1; i < x.length(); i++)
      step(x, i - 1, i, leaving, [&](int k, Lanes below, int same, Lanes above) {
        Lanes* own = &before[k * states];
        if (same >= 0) std::copy_n(&before[same * states], states, own);
        own[machine.after_rise()] = unite(own[machine.after_rise()], below);
        own[machine.after_fall()] = unite(own[machine.after_fall()], above);
      });
    Lanes total = EMPTY;
    for (size_t k = x.offsets[x.length() - 1] * states; k < before.size(); k++)
      total = unite(total, before[k]);
    return total;
  }

  // After forward: marks the values on a sequence that has one of `counts`, which ascend.
  void backward(const Domains& x, const Machine& machine, const std::vector<int>& counts,
                std::vector<char>& keep) {
    const int states = machine.states();
    after.assign(before.size(), ZERO);
    const auto entering = [&](int k, bool lower) {
      return after[k * states + (lower ? machine.after_fall() : machine.after_rise())];
    };
    for (int i = x.length() - 2; i >= 0; i--)
      step(x, i + 1, i, entering, [&](int j, Lanes below, int same, Lanes above) {
        for (int q = 0; q < states; q++)
          after[j * states + q] =
              unite(same >= 0 ? after[same * states + q] : EMPTY,
                    unite(priced(above, machine.rise(q)), priced(below, machine.fall(q))));
      });
    next.assign(counts);
    for (size_t j = 0; j < keep.size(); j++) {
      Lanes through = EMPTY;
      for (size_t k = j * states; k < (j + 1) * states; k++)
        through = unite(through, sums(before[k], after[k]));
      keep[j] = next.meets(through);
    }
  }

private:
  static constexpr Lanes ZERO = {0, NONE, 0, NONE};
  std::vector<Lanes> before, after, from_on;
  NextCounts next;

  // Visits each value at position `to`, with the unions over the values at `from` that are below it
  // and above it, and the index of the equal one or -1. counts_of(j, is_below) is what j adds.
  template <class CountsOf, class Visit>
  void step(const Domains& x, int from, int to, CountsOf counts_of, Visit visit) {
    const int first = x.offsets[from], size = x.offsets[from + 1] - first;
    from_on.resize(size + 1);
    Lanes below = from_on[size] = EMPTY;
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
