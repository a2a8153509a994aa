// From Gecode's views to flat domains, and back.
#pragma once

#include "parity_bounds.hh"

namespace SeqBin {

using Views = Gecode::ViewArray<Gecode::Int::IntView>;

inline void list(const Views& x, Domains& domains) {
  domains.values.clear();
  domains.offsets.assign(1, 0);
  for (int i = 0; i < x.size(); i++) {
    for (Gecode::Int::ViewValues<Gecode::Int::IntView> v(x[i]); v(); ++v)
      domains.values.push_back(v.val());
    domains.offsets.push_back(static_cast<int>(domains.values.size()));
  }
}

// The values ascend.
inline Gecode::ExecStatus remove(Gecode::Space& home, Gecode::Int::IntView view,
                                 std::vector<int>& values) {
  if (values.empty()) return Gecode::ES_OK;
  Gecode::Iter::Values::Array gone(values.data(), static_cast<int>(values.size()));
  GECODE_ME_CHECK(view.minus_v(home, gone, false));
  return Gecode::ES_OK;
}

// Removes the values that are not marked, from x[first] to x[last].
inline Gecode::ExecStatus keep_only(Gecode::Space& home, Views& x, const Domains& domains,
                                    const std::vector<char>& keep, int first, int last) {
  static thread_local std::vector<int> gone;
  for (int i = first; i <= last; i++) {
    gone.clear();
    for (int j = domains.offsets[i]; j < domains.offsets[i + 1]; j++)
      if (!keep[j]) gone.push_back(domains.values[j]);
    GECODE_ES_CHECK(remove(home, x[i], gone));
  }
  return Gecode::ES_OK;
}

}  // namespace SeqBin
