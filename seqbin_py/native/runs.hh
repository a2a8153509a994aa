// The sweeps over a graph whose arcs are whole runs, and the changes between them. This is
// seqbin_py/filtering/runs/, in C++.
#pragma once

#include "parity_bounds.hh"
#include "run_rule.hh"

namespace SeqBin {

// `Totals` is one of those in run_totals.hh.
template <class Totals> class RunFilter {
public:
  using Cell = typename Totals::Cell;
  Totals totals;
  // Given: the totals that may be had. Found: those of whole sequences, and the values on a
  // sequence that has a wanted one.
  std::vector<Cell> wanted, reached;
  std::vector<char> keep;

  void run(const Domains& domains, const RunRule& rule, Ends judged) {
    x = &domains, ends = judged;
    link(rule);
    clear(reached, 1);
    keep.assign(values.size(), false);
    if (!ends.ring) return forward(), backward();
    for (int first = 0; first < x->offsets[1]; first++) {
      const int most = std::min(values[first].lengths->top, x->length());
      for (int length = 1; length <= most && lasts(x->values[first], length); length++) {
        cut = {first, length};
        forward(), backward();
      }
    }
  }

private:
  // The nodes of each value: a run starts here; it has got here, and is so long that its length no
  // longer matters; it ends here.
  enum Node { START, LONG, END, NODES };

  // `same` is the index of the equal value at the position before, or -1. The value is in the
  // domains of `behind` positions, up to its own.
  struct Value {
    const Lengths* lengths;
    int same, behind;
  };

  // A ring is cut open after its first run. This is the index of its value, and how long it goes
  // on from the first position; `top` stands for any more.
  struct Cut {
    int first, length;
  };

  const Domains* x = nullptr;
  Ends ends = {};
  Cut cut = {};
  std::vector<Value> values;
  std::vector<Cell> before, after, unions;
  std::vector<int> covered;  // the longest useful run that has got as far as each value

  void clear(std::vector<Cell>& cells, size_t rows) { cells.assign(rows * totals.words(), Cell{}); }
  Cell* row(std::vector<Cell>& cells, size_t k) { return &cells[k * totals.words()]; }
  int source() const { return NODES * static_cast<int>(values.size()); }

  void link(const RunRule& rule) {
    values.resize(x->values.size());
    for (int i = 0; i < x->length(); i++) {
      const int past = x->offsets[i];
      for (int j = past, old = x->offsets[std::max(i - 1, 0)]; j < x->offsets[i + 1]; j++) {
        while (old < past && x->values[old] < x->values[j]) old++;
        const bool tie = old < past && x->values[old] == x->values[j];
        values[j] = {&rule.of(x->values[j]), tie ? old : -1, tie ? values[old].behind + 1 : 1};
      }
    }
  }

  // Whether the value is in the domain at which a first run of this length ends.
  bool lasts(int value, int length) const {
    const auto first = x->values.begin();
    return std::binary_search(first + x->offsets[length - 1], first + x->offsets[length], value);
  }

  // Calls arc(from, to, cost, positions covered) for each arc into LONG or END of the value j at
  // position i. None of them comes from those two nodes, so their order does not matter.
  template <class Arc> void runs_to(int i, int j, Arc arc) const {
    const auto [lengths, same, behind] = values[j];
    const bool is_last = i == x->length() - 1;
    const int end = NODES * j + END, room = std::min(behind, i), top = lengths->top;
    if (behind > i) first_run(j, i + 1, is_last, arc);
    if (is_last) return last_runs(j, room, arc);
    const bool is_long = lengths->endless && room >= top;
    for (int length = 1, k = j; length <= std::min(room, top); length++, k = values[k].same) {
      if (length < lengths->shortest) continue;
      const int cost = lengths->cost(length, false);
      arc(NODES * k + START, end, cost, length);
      if (is_long && length == top) arc(NODES * k + START, NODES * j + LONG, cost, length);
    }
    if (is_long && room > top)
      for (const int to : {NODES * j + LONG, end}) arc(NODES * same + LONG, to, 0, 1);
  }

  template <class Arc> void first_run(int j, int length, bool is_whole, Arc arc) const {
    const Lengths& lengths = *values[j].lengths;
    if (ends.ring) {
      const int told = lengths.endless ? std::min(length, lengths.top) : length;
      if (x->values[j] != x->values[cut.first] || told != cut.length) return;
      if (!is_whole) return arc(source(), NODES * j + END, 0, length);  // the last run judges it
    }
    const bool open = ends.open_start || (is_whole && ends.open_end);
    if (lengths.allow(length, open))
      arc(source(), NODES * j + END, lengths.cost(length, open), length);
  }

  template <class Arc> void last_runs(int j, int room, Arc arc) const {
    const Lengths& lengths = *values[j].lengths;
    const bool joins = ends.ring && x->values[j] == x->values[cut.first];
    long long first_cost = 0;
    if (ends.ring && !joins) {
      if (!values[cut.first].lengths->allow(cut.length, false)) return;
      first_cost = values[cut.first].lengths->cost(cut.length, false);
    }
    for (int length = 1, k = j; length <= room; length++, k = values[k].same)
      if (const int whole = length + (joins ? cut.length : 0); lengths.allow(whole, ends.open_end))
        arc(NODES * k + START, NODES * j + END, first_cost + lengths.cost(whole, ends.open_end),
            length);
  }

  // Gives a node of each value at `to` the union of a node of the other values at `from`.
  void change(std::vector<Cell>& cells, int from, Node old, int to, Node node) {
    const int first = x->offsets[from], size = x->offsets[from + 1] - first;
    const auto reset = [&](int k) { std::fill_n(row(unions, k), totals.words(), Cell{}); };
    // Row k unites the values from the k-th on, and the one past them those that are below.
    if (unions.size() < (size + 2) * totals.words()) clear(unions, size + 2);
    reset(size), reset(size + 1);
    for (int k = size - 1; k >= 0; k--) {
      reset(k);
      totals.push(row(unions, k), row(unions, k + 1), 0);
      totals.push(row(unions, k), row(cells, NODES * (first + k) + old), 0);
    }
    Cell* below = row(unions, size + 1);
    for (int j = x->offsets[to], k = 0; j < x->offsets[to + 1]; j++) {
      for (; k < size && x->values[first + k] < x->values[j]; k++)
        totals.push(below, row(cells, NODES * (first + k) + old), 0);
      const bool tie = k < size && x->values[first + k] == x->values[j];
      totals.push(row(cells, NODES * j + node), below, 0);
      totals.push(row(cells, NODES * j + node), row(unions, k + tie), 0);
    }
  }

  void forward() {
    clear(before, source() + 1);
    totals.add(row(before, source()), 0);
    for (int i = 0; i < x->length(); i++) {
      if (i > 0) change(before, i - 1, END, i, START);
      for (int j = x->offsets[i]; j < x->offsets[i + 1]; j++)
        runs_to(i, j, [&](int from, int to, long long cost, int) {
          totals.push(row(before, to), row(before, from), cost);
        });
    }
    for (size_t j = x->offsets[x->length() - 1]; j < values.size(); j++)
      totals.push(reached.data(), row(before, NODES * j + END), 0);
  }

  void backward() {
    clear(after, source() + 1);
    covered.assign(values.size(), 0);
    for (size_t j = x->offsets[x->length() - 1]; j < values.size(); j++)
      totals.push(row(after, NODES * j + END), wanted.data(), 0);
    for (int i = x->length() - 1; i >= 0; i--) {
      for (int j = x->offsets[i]; j < x->offsets[i + 1]; j++) {
        int most = covered[j];
        runs_to(i, j, [&](int from, int to, long long cost, int length) {
          if (totals.pull(row(after, from), row(before, from), row(after, to), cost))
            most = std::max(most, length);
        });
        keep[j] |= most > 0;
        if (most > 1) covered[values[j].same] = most - 1;
      }
      if (i > 0) change(after, i, START, i - 1, END);
    }
  }
};

}  // namespace SeqBin
