// Which lengths a run may have, and what it costs. It mirrors the MiniZinc library's run rule.
#pragma once

#include <algorithm>
#include <climits>
#include <gecode/int.hh>
#include <memory>
#include <vector>

namespace SeqBin {

// How the first and the last run are judged. A ring has no open end.
struct Ends {
  bool open_start, open_end, ring;
};

// The runs of one value.
struct Lengths {
  int shortest, longest;
  bool endless;  // `longest` is no limit
  int top;       // longer runs are all too long, or else all like this one
  // From length 1, for as long as they change. An open run may go on outside x.
  std::vector<int> closed_costs, open_costs;

  bool allow(int length, bool open) const {
    return (endless || length <= longest) && (open || length >= shortest);
  }

  int cost(int length, bool open) const {
    const std::vector<int>& costs = open ? open_costs : closed_costs;
    return costs[std::min<size_t>(length, costs.size()) - 1];
  }
};

// [length of x, open start, open end, ring, least value, rows, columns]
// ++ each row's shortest ++ each row's longest ++ each row's costs of the lengths 1..columns.
class RunRule {
public:
  explicit RunRule(const Gecode::IntArgs& numbers) {
    if (numbers.size() < HEAD || numbers[ROWS] < 1 || numbers[COLUMNS] < 1 ||
        numbers.size() != HEAD + numbers[ROWS] * (2LL + numbers[COLUMNS]))
      throw Gecode::Int::ArgumentSizeMismatch("SeqBin::RunRule");
    const int rows = numbers[ROWS], columns = numbers[COLUMNS];
    Fields own{numbers[LENGTH], numbers[LEAST],
               {numbers[OPEN_START] != 0, numbers[OPEN_END] != 0, numbers[RING] != 0}};
    if (own.ends.ring && (own.ends.open_start || own.ends.open_end))
      throw Gecode::Int::OutOfLimits("SeqBin::RunRule");
    for (int k = 0; k < rows; k++) {
      const int shortest = numbers[HEAD + k], longest = numbers[HEAD + rows + k];
      if (shortest < 1 || longest < 0) throw Gecode::Int::OutOfLimits("SeqBin::RunRule");
      const auto first = numbers.begin() + HEAD + 2 * rows + k * columns;
      std::vector<int> closed(first, first + columns);
      while (closed.size() > 1 && closed.back() == closed[closed.size() - 2]) closed.pop_back();
      std::vector<int> open = closed;
      for (size_t n = open.size() - 1; n > 0; n--) open[n - 1] = std::min(open[n - 1], open[n]);
      own.cheapest = std::min(own.cheapest, open[0]);
      own.dearest = std::max(own.dearest, *std::max_element(closed.begin(), closed.end()));
      const bool endless = longest >= own.length;
      const int top = endless ? std::max<int>(shortest, closed.size()) : longest;
      own.rows.push_back({shortest, longest, endless, top, closed, open});
    }
    fields = std::make_shared<const Fields>(std::move(own));
  }

  int length() const { return fields->length; }
  Ends ends() const { return fields->ends; }
  bool is_free() const { return fields->cheapest == 0 && fields->dearest == 0; }
  bool counts() const { return fields->cheapest >= 0 && fields->dearest <= 1; }

  // Unless all values are alike, they are those from the least to the greatest.
  bool alike() const { return fields->rows.size() == 1; }
  int least() const { return fields->least; }
  long long greatest() const { return least() - 1LL + static_cast<int>(fields->rows.size()); }
  const Lengths& of(int value) const { return fields->rows[alike() ? 0 : value - least()]; }

private:
  enum { LENGTH, OPEN_START, OPEN_END, RING, LEAST, ROWS, COLUMNS, HEAD };

  struct Fields {
    int length, least;
    Ends ends;
    int cheapest = INT_MAX, dearest = INT_MIN;
    std::vector<Lengths> rows = {};
  };
  std::shared_ptr<const Fields> fields;
};

}  // namespace SeqBin
