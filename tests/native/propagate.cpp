// Shows the propagators' fixpoints to fixpoints.py. Every list is its length, then its items.
//
// Each case on standard input is: the word pairs, turns or runs; the rule; the base; the list of
// domains (a list of lo hi pairs each); the list of which variables are n and x; and a list of
// prunings as variable value pairs.
// It prints the domains at the root, and then after each pruning, which is made on a clone.
#include <iostream>
#include <memory>
#include <string>
#include <vector>

#include "propagator.hh"

using namespace Gecode;

struct Model : Space {
  IntVarArray v;
  Model() = default;
  Model(Model& other) : Space(other) { v.update(*this, other.v); }
  Space* copy() override { return new Model(*this); }
};

std::vector<int> list() {
  size_t size = 0;
  std::cin >> size;
  std::vector<int> items(size);
  for (int& item : items) std::cin >> item;
  return items;
}

// One line of JSON: null, or the number of live propagators and the runs of each domain.
bool show(Model& model) {
  if (model.status() == SS_FAILED) return std::cout << "null\n", false;
  std::cout << "[" << PropagatorGroup::all.size(model);
  for (const IntVar& var : model.v) {
    const char* before = ",[";
    for (IntVarRanges run(var); run(); ++run, before = ",")
      std::cout << before << "[" << run.min() << "," << run.max() << "]";
    std::cout << "]";
  }
  return std::cout << "]\n", true;
}

int main() {
  for (std::string family; std::cin >> family;) {
    const IntArgs rule(list());
    int base = 0, variables = 0;
    std::cin >> base >> variables;
    auto model = std::make_unique<Model>();
    model->v = IntVarArray(*model, variables);
    for (IntVar& var : model->v) {
      const std::vector<int> ends = list();
      var = IntVar(*model, IntSet(reinterpret_cast<const int(*)[2]>(ends.data()), ends.size() / 2));
    }
    const std::vector<int> uses = list(), prunings = list();
    IntVarArgs x;
    for (size_t i = 1; i < uses.size(); i++) x << model->v[uses[i]];
    const IntVar n = model->v[uses[0]];
    if (family == "runs") SeqBin::post(*model, n, x, SeqBin::RunRule(rule));
    else if (family == "turns") SeqBin::post(*model, n, x, SeqBin::TurnRule(rule));
    else SeqBin::post(*model, n, base, x, SeqBin::Rule(rule));
    bool alive = show(*model);
    for (size_t k = 0; k < prunings.size(); k += 2) {
      if (alive) {
        model.reset(static_cast<Model*>(model->clone()));
        rel(*model, model->v[prunings[k]], IRT_NQ, prunings[k + 1]);
      }
      alive = show(*model);
    }
  }
}
