// The propagators: for pairs, for turns and for runs.
#pragma once

#include "turn_rule.hh"
#include "rule.hh"
#include "run_rule.hh"
#include "views.hh"

namespace SeqBin {

// No consecutive pair of x is forbidden, and n is `base` plus the costs of the pairs.
void post(Gecode::Home home, Gecode::IntVar n, int base, const Gecode::IntVarArgs& x,
          const Rule& rule);

// n is the number of turns that the rule counts in x.
void post(Gecode::Home home, Gecode::IntVar n, const Gecode::IntVarArgs& x, const TurnRule& rule);

// Every run of x has an allowed length, and `total` is the sum of their costs.
void post(Gecode::Home home, Gecode::IntVar total, const Gecode::IntVarArgs& x,
          const RunRule& rule);

// What that becomes under a rule with no costs. It posts nothing, and returns false, on a ring or
// with too many values or lengths.
bool post_lengths(Gecode::Home home, const Views& x, const RunRule& rule, Ends ends);

}  // namespace SeqBin
