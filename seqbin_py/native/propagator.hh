// The propagators: for every rule, and for every machine.
#pragma once

#include "machine.hh"
#include "rule.hh"

namespace SeqBin {

// No consecutive pair of x is forbidden, and n is `base` plus the costs of the pairs.
void post(Gecode::Home home, Gecode::IntVar n, int base, const Gecode::IntVarArgs& x,
          const Rule& rule);

// The machine accepts x, and n is its number of runs or of turns.
void post(Gecode::Home home, Gecode::IntVar n, const Gecode::IntVarArgs& x, const Machine& machine);

}  // namespace SeqBin
