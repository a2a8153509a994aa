// A rule that remembers a direction. It mirrors the turn rule of the MiniZinc library.
#pragma once

#include <gecode/int.hh>

namespace SeqBin {

// [directions, direction after a rise, after a fall] ++ each one's cost of a rise ++ of a fall.
// It starts in direction 0. A tie is free, and keeps the direction.
class TurnRule {
public:
  explicit TurnRule(const Gecode::IntArgs& numbers) : data(numbers) {
    if (numbers.size() < 3 || directions() < 1 || numbers.size() != 3 + 2LL * directions())
      throw Gecode::Int::ArgumentSizeMismatch("SeqBin::TurnRule");
    for (int k = 1; k < numbers.size(); k++)
      if (numbers[k] < 0 || numbers[k] > (k < 3 ? directions() - 1 : 1))
        throw Gecode::Int::OutOfLimits("SeqBin::TurnRule");
  }

  int directions() const { return data[0]; }
  int after_rise() const { return data[1]; }
  int after_fall() const { return data[2]; }
  int rise(int q) const { return data[3 + q]; }
  int fall(int q) const { return data[3 + directions() + q]; }

private:
  Gecode::IntSharedArray data;
};

}  // namespace SeqBin
