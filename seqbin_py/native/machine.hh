// A rule that remembers a direction. It mirrors mzn_lib/seq_bin/seq_bin_machine.mzn.
#pragma once

#include <gecode/int.hh>

namespace SeqBin {

// [states, state after a rise, state after a fall] ++ each state's cost of a rise ++ of a fall.
// It starts in state 0. A tie is free, and keeps the state.
class Machine {
public:
  explicit Machine(const Gecode::IntArgs& numbers) : data(numbers) {
    if (numbers.size() < 3 || states() < 1 || numbers.size() != 3 + 2LL * states())
      throw Gecode::Int::ArgumentSizeMismatch("SeqBin::Machine");
    for (int k = 1; k < numbers.size(); k++)
      if (numbers[k] < 0 || numbers[k] > (k < 3 ? states() - 1 : 1))
        throw Gecode::Int::OutOfLimits("SeqBin::Machine");
  }

  int states() const { return data[0]; }
  int after_rise() const { return data[1]; }
  int after_fall() const { return data[2]; }
  int rise(int q) const { return data[3 + q]; }
  int fall(int q) const { return data[3 + states() + q]; }

private:
  Gecode::IntSharedArray data;
};

}  // namespace SeqBin
