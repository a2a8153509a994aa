// Sets of counts as [least even, least odd, -greatest even, -greatest odd], and the sweeps over
// them. This is seqbin_py/filtering/pairs/parity_sweeps.py, in C++.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "rule.hh"

namespace SeqBin {

// The values of x[i] are values[offsets[i]] to values[offsets[i + 1] - 1], ascending.
struct Domains {
  std::vector<int> values, offsets;
  int length() const { return static_cast<int>(offsets.size()) - 1; }
};

using Bounds = int __attribute__((vector_size(16)));

constexpr int NONE = 1 << 29;  // a sweep moves it by one per position at most
constexpr Bounds EMPTY = {NONE, NONE, NONE, NONE};

inline Bounds unite(Bounds a, Bounds b) { return a < b ? a : b; }

inline Bounds priced(Bounds a, int cost) {
  if (cost == COUNTED) return Bounds{a[1], a[0], a[3], a[2]} + Bounds{1, 1, -1, -1};
  return cost == FREE ? a : EMPTY;
}

inline bool has(Bounds a, int count) { return a[count % 2] <= count && count <= -a[2 + count % 2]; }

// Every count of a plus every count of b.
inline Bounds sums(Bounds a, Bounds b) {
  return unite(a + Bounds{b[0], b[0], b[2], b[2]},
               Bounds{a[1], a[0], a[3], a[2]} + Bounds{b[1], b[1], b[3], b[3]});
}

// Says in constant time whether a set has one of some counts.
class NextCounts {
public:
  // The counts ascend.
  void assign(const std::vector<int>& counts) {
    last = counts.back() + 2;
    following.assign(last + 1, INT32_MAX);
    for (int count : counts) following[count] = count;
    for (int k = last - 2; k >= 0; k--) following[k] = std::min(following[k], following[k + 2]);
  }

  bool meets(Bounds a) const {
    return (following[std::min(a[0], last)] <= -a[2]) | (following[std::min(a[1], last)] <= -a[3]);
  }

private:
  std::vector<int> following;  // at k, the least of the counts among k, k + 2, k + 4...
  int last = 0;
};

class ParityFilter {
public:
  // The counts before each value. Returns those of the whole sequence.
  Bounds forward(const Domains& x, const Rule& rule) {
    sweep(x, rule, false, before);
    Bounds total = EMPTY;
    for (size_t j = x.offsets[x.length() - 1]; j < before.size(); j++)
      total = unite(total, before[j]);
    return total;
  }

  // After forward: marks the values on a sequence that has one of `counts`, which ascend.
  void backward(const Domains& x, const Rule& rule, const std::vector<int>& counts,
                std::vector<char>& keep) {
    sweep(x, rule, true, after);
    next.assign(counts);
    for (size_t j = 0; j < keep.size(); j++) keep[j] = next.meets(sums(before[j], after[j]));
  }

private:
  std::vector<Bounds> before, after, above, band;
  NextCounts next;

  void sweep(const Domains& x, const Rule& rule, bool backward, std::vector<Bounds>& bounds) {
    bounds.resize(x.values.size());
    const int step = backward ? -1 : 1;
    int i = backward ? x.length() - 1 : 0;
    for (int j = x.offsets[i]; j < x.offsets[i + 1]; j++) bounds[j] = Bounds{0, NONE, 0, NONE};
    for (; 0 <= i + step && i + step < x.length(); i += step) {
      const int j0 = x.offsets[i], k0 = x.offsets[i + step];
      const int d = x.offsets[i + 1] - j0, e = x.offsets[i + step + 1] - k0;
      const int *u = &x.values[j0], *v = &x.values[k0];
      if (rule.by_comparison()) {
        comparison_step(u, &bounds[j0], d, v, &bounds[k0], e, rule, backward);
        continue;
      }
      for (int k = 0; k < e; k++) {
        Bounds counts = EMPTY;
        for (int j = 0; j < d; j++) {
          const int cost = backward ? rule.cost(v[k], u[j]) : rule.cost(u[j], v[k]);
          counts = unite(counts, priced(bounds[j0 + j], cost));
        }
        bounds[k0 + k] = counts;
      }
    }
  }

  // From the d old values u to the e new values v, in O(d + e). The old values near v[k] are lo
  // to hi - 1: a queue of two stacks, `band` up to `middle` and `back` after it.
  void comparison_step(const int* u, const Bounds* old, int d, const int* v, Bounds* into, int e,
                 const Rule& rule, bool backward) {
    const int from_below = backward ? rule.fall() : rule.rise();
    const int from_above = backward ? rule.rise() : rule.fall();
    const int from_near = rule.near();
    const long long t = rule.tolerance();
    if (above.size() <= static_cast<size_t>(d)) above.resize(d + 1), band.resize(d + 1);
    unions_from(old, 0, d, above);
    Bounds below = EMPTY, back = EMPTY;
    for (int k = 0, lo = 0, hi = 0, middle = 0; k < e; k++) {
      for (; lo < d && u[lo] < v[k] - t; lo++) below = unite(below, old[lo]);
      Bounds near = EMPTY;
      if (t == 0) {
        hi = lo;
        if (lo < d && u[lo] == v[k]) near = old[hi++];
      } else {
        for (; hi < d && u[hi] <= v[k] + t; hi++) back = unite(back, old[hi]);
        if (lo >= middle) unions_from(old, lo, hi, band), middle = hi, back = EMPTY;
        near = unite(band[lo], back);
      }
      into[k] = unite(priced(near, from_near),
                      unite(priced(below, from_below), priced(above[hi], from_above)));
    }
  }

  static void unions_from(const Bounds* old, int start, int end, std::vector<Bounds>& unions) {
    Bounds counts = unions[end] = EMPTY;
    for (int j = end - 1; j >= start; j--) unions[j] = counts = unite(counts, old[j]);
  }
};

}  // namespace SeqBin
