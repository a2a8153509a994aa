// A rule that remembers a state. It mirrors mzn_lib/seq_bin/seq_bin_machine.mzn.
#pragma once

#include <gecode/int.hh>

namespace SeqBin {

class Machine {
public:
  explicit Machine(const Gecode::IntArgs& numbers) : data(numbers) {
    if (numbers.size() < 5 || states() < 1 || values() < 1 ||
        numbers.size() != 5 + 3LL * states() + 2LL * values())
      throw Gecode::Int::ArgumentSizeMismatch("SeqBin::Machine");
    const auto within = [&](int first, int size, int most) {
      for (int k = first; k < first + size; k++)
        if (numbers[k] < 0 || numbers[k] > most) throw Gecode::Int::OutOfLimits("SeqBin::Machine");
    };
    within(1, 2, states() - 1);
    within(5, states(), states() - 1);
    within(5 + states(), 2 * states(), 1);
    within(5 + 3 * states(), 2 * values(), states());
  }

  int states() const { return data[0]; }
  int after_rise() const { return data[1]; }
  int after_fall() const { return data[2]; }
  int after_tie(int q) const { return data[5 + q]; }
  int rise(int q) const { return data[5 + states() + q]; }
  int fall(int q) const { return data[5 + 2 * states() + q]; }
  // Counts of turns have no gap within one parity (docs/algorithm.md). Those of runs can have any.
  bool counts_runs() const { return after_rise() == after_fall(); }

  // Unless all values are alike, they are these.
  int least() const { return data[3]; }
  int values() const { return data[4]; }
  int leave(int v) const { return data[gate(v)]; }
  int beyond(int v) const { return data[gate(v) + values()]; }

private:
  Gecode::IntSharedArray data;
  int gate(int v) const { return 5 + 3 * states() + (values() > 1 ? v - least() : 0); }
};

}  // namespace SeqBin
