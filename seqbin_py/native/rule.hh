// What a consecutive pair of values costs. It mirrors the rule of the MiniZinc library.
#pragma once

#include <algorithm>
#include <gecode/int.hh>

namespace SeqBin {

enum Cost { FORBIDDEN = -1, FREE = 0, COUNTED = 1 };

// By comparison: [tolerance, cost of a rise, cost if near, cost of a fall].
// By table: [-1, least value, number of values], then the costs row by row. If none is
// forbidden they may be higher than 1, and the rule is then called priced.
class Rule {
public:
  explicit Rule(const Gecode::IntArgs& numbers) : data(numbers) {
    const bool compares = numbers.size() == 4 && numbers[0] >= 0;
    const bool table = numbers.size() > 3 && numbers[0] == -1 && numbers[2] > 0 &&
                       numbers.size() == 3 + 1LL * numbers[2] * numbers[2];
    if (!compares && !table) throw Gecode::Int::ArgumentSizeMismatch("SeqBin::Rule");
    for (int k = compares ? 1 : 3; k < numbers.size(); k++) {
      if (numbers[k] < FORBIDDEN) throw Gecode::Int::OutOfLimits("SeqBin::Rule");
      some_forbidden |= numbers[k] == FORBIDDEN;
      most = std::max(most, numbers[k]);
    }
    if (priced() && (compares || forbids())) throw Gecode::Int::OutOfLimits("SeqBin::Rule");
  }

  bool by_comparison() const { return data[0] >= 0; }
  bool forbids() const { return some_forbidden; }
  long long dearest() const { return most; }
  bool priced() const { return most > COUNTED; }
  // Whether the counts of one parity never have a gap (docs/algorithm.md).
  bool gap_free() const { return !forbids() || data[0] == 0; }

  long long tolerance() const { return data[0]; }
  int rise() const { return data[1]; }
  int near() const { return data[2]; }
  int fall() const { return data[3]; }

  int side() const { return data[2]; }
  const int* table() const { return &data[3]; }
  int least() const { return data[1]; }
  long long greatest() const { return 1LL * data[1] + data[2] - 1; }

  int cost(long long u, long long v) const {
    if (by_comparison())
      return u + tolerance() < v ? rise() : v + tolerance() < u ? fall() : near();
    return data[static_cast<int>(3 + (u - least()) * data[2] + (v - least()))];
  }

private:
  Gecode::IntSharedArray data;
  bool some_forbidden = false;
  int most = COUNTED;
};

}  // namespace SeqBin
