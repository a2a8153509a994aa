// The sweeps of a machine, on lanes or on bitsets. This is seqbin_py/filtering/machines.py, in C++.
#pragma once

#include "lanes.hh"
#include "machine.hh"

namespace SeqBin {

// Each way to hold sets of counts has rows of `words` cells. Backward, lanes hold the counts that
// follow, and bitsets the counts so far from which a wanted one can be reached.
struct LaneRows {
  using Cell = Lanes;
  static constexpr size_t words = 1;
  NextCounts next;

  static Cell nothing() { return EMPTY; }
  void reserve(int) {}
  void start(Cell* row) const { *row = Lanes{0, NONE, 0, NONE}; }
  void want(const std::vector<int>& counts) { next.assign(counts); }
  void finish(Cell* row) const { start(row); }
  void join(Cell* row, const Cell* other, int cost) const {
    *row = unite(*row, priced(*other, cost));
  }
  void join_back(Cell* row, const Cell* other, int cost) const { join(row, other, cost); }
  bool holds(const Cell* row, int count) const { return has(*row, count); }
  bool meet(const Cell* before, const Cell* after) const {
    return next.meets(sums(*before, *after));
  }
};

struct BitRows {
  using Cell = std::uint64_t;
  size_t words = 1;
  std::vector<Cell> wanted;

  static Cell nothing() { return 0; }
  void reserve(int most) { words = most / 64 + 1; }
  void start(Cell* row) const { *row = 1; }
  void want(const std::vector<int>& counts) {
    wanted.assign(words, 0);
    for (const int count : counts) wanted[count / 64] |= Cell{1} << count % 64;
  }
  void finish(Cell* row) const { std::copy(wanted.begin(), wanted.end(), row); }
  void join(Cell* row, const Cell* other, int cost) const {
    for (size_t w = 0; w < words; w++)
      row[w] |= other[w] << cost | (cost && w > 0 ? other[w - 1] >> 63 : 0);
  }
  void join_back(Cell* row, const Cell* other, int cost) const {
    for (size_t w = 0; w < words; w++)
      row[w] |= other[w] >> cost | (cost && w + 1 < words ? other[w + 1] << 63 : 0);
  }
  bool holds(const Cell* row, int count) const { return row[count / 64] >> count % 64 & 1; }
  bool meet(const Cell* before, const Cell* after) const {
    for (size_t w = 0; w < words; w++)
      if (before[w] & after[w]) return true;
    return false;
  }
};

template <class Rows> class StateFilter {
public:
  // The counts up to `most` before each value, in each state.
  void forward(const Domains& x, const Machine& machine, int most) {
    rows.reserve(most);
    states = machine.states();
    clear(before, x.values.size() * states);
    for (int j = 0; j < x.offsets[1]; j++)
      if (machine.beyond(x.values[j]) > 0) rows.start(row(before, j, 0));
    for (int i = 1; i < x.length(); i++) {
      const auto leaving = [&](Cell* into, int j, bool up) {
        for (int q = machine.leave(x.values[j]); q < machine.beyond(x.values[j]); q++)
          rows.join(into, row(before, j, q), up ? machine.rise(q) : machine.fall(q));
      };
      step(x, i - 1, i, leaving, [&](int k, Cell* below, int same, Cell* above) {
        const auto enter = [&](int q, const Cell* counts) {
          if (q < machine.beyond(x.values[k])) rows.join(row(before, k, q), counts, FREE);
        };
        enter(machine.after_rise(), below);
        enter(machine.after_fall(), above);
        for (int q = 0; same >= 0 && q < states; q++)
          enter(machine.after_tie(q), row(before, same, q));
      });
    }
    clear(whole, 1);
    for (size_t j = x.offsets[x.length() - 1]; j < x.values.size(); j++)
      for (int q = machine.leave(x.values[j]); q < states; q++)
        rows.join(whole.data(), row(before, j, q), FREE);
  }

  // After forward: whether a whole sequence has this count.
  bool reaches(int count) const { return rows.holds(whole.data(), count); }

  // After forward: marks the values on a sequence that has one of `counts`, which ascend.
  void backward(const Domains& x, const Machine& machine, const std::vector<int>& counts,
                std::vector<char>& keep) {
    rows.want(counts);
    clear(after, x.values.size() * states);
    for (size_t j = x.offsets[x.length() - 1]; j < x.values.size(); j++)
      for (int q = machine.leave(x.values[j]); q < machine.beyond(x.values[j]); q++)
        rows.finish(row(after, j, q));
    for (int i = x.length() - 2; i >= 0; i--) {
      const auto entering = [&](Cell* into, int k, bool lower) {
        rows.join(into, row(after, k, lower ? machine.after_fall() : machine.after_rise()), FREE);
      };
      step(x, i + 1, i, entering, [&](int j, Cell* below, int same, Cell* above) {
        for (int q = 0; q < machine.beyond(x.values[j]); q++) {
          if (same >= 0) rows.join(row(after, j, q), row(after, same, machine.after_tie(q)), FREE);
          if (q < machine.leave(x.values[j])) continue;
          rows.join_back(row(after, j, q), above, machine.rise(q));
          rows.join_back(row(after, j, q), below, machine.fall(q));
        }
      });
    }
    for (size_t j = 0; j < keep.size(); j++) {
      keep[j] = false;
      for (int q = 0; q < states && !keep[j]; q++)
        keep[j] = rows.meet(row(before, j, q), row(after, j, q));
    }
  }

private:
  using Cell = typename Rows::Cell;
  Rows rows;
  int states = 0;
  std::vector<Cell> before, after, whole, unions;

  void clear(std::vector<Cell>& cells, size_t size) {
    cells.assign(size * rows.words, Rows::nothing());
  }

  Cell* row(std::vector<Cell>& cells, size_t j, int q) {
    return &cells[(j * states + q) * rows.words];
  }

  // Visits each value at position `to`, with the unions over the values at `from` that are below it
  // and above it, and the index of the equal one or -1. add(into, j, is_below) joins j to a union.
  template <class Add, class Visit>
  void step(const Domains& x, int from, int to, Add add, Visit visit) {
    const int first = x.offsets[from], size = x.offsets[from + 1] - first;
    clear(unions, size + 2);
    const auto above = [&](int j) { return &unions[j * rows.words]; };
    Cell* below = above(size + 1);
    for (int j = size - 1; j >= 0; j--) {
      std::copy_n(above(j + 1), rows.words, above(j));
      add(above(j), first + j, false);
    }
    for (int k = x.offsets[to], j = 0; k < x.offsets[to + 1]; k++) {
      for (; j < size && x.values[first + j] < x.values[k]; j++) add(below, first + j, true);
      const bool tie = j < size && x.values[first + j] == x.values[k];
      visit(k, below, tie ? first + j : -1, above(j + tie));
    }
  }
};

}  // namespace SeqBin
