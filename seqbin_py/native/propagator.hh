// The propagator for every rule.
#pragma once

#include "rule.hh"

namespace SeqBin {

// No consecutive pair of x is forbidden, and n is `base` plus the costs of the pairs.
void post(Gecode::Home home, Gecode::IntVar n, int base, const Gecode::IntVarArgs& x,
          const Rule& rule);

}  // namespace SeqBin
