// The propagator for turns.
#include "propagator.hh"
#include "states.hh"
#include "views.hh"

namespace SeqBin {
namespace {

using namespace Gecode;
using Int::IntView;

// It lists the domains at every node. seq_bin_auto.mzn posts it only where those are small enough.
class StatePropagator : public NaryOnePropagator<IntView, Int::PC_INT_DOM> {
  using Base = NaryOnePropagator<IntView, Int::PC_INT_DOM>;  // its y is n

public:
  StatePropagator(Home home, IntView n, Views& views, const Machine& machine)
      : Base(home, views, n), machine(machine), repeats(views.same() || views.same(n)) {
    home.notice(*this, AP_DISPOSE);
  }

  StatePropagator(Space& home, StatePropagator& other)
      : Base(home, other), machine(other.machine), repeats(other.repeats) {}

  Actor* copy(Space& home) override { return new (home) StatePropagator(home, *this); }

  size_t dispose(Space& home) override {
    home.ignore(*this, AP_DISPOSE);
    machine.~Machine();
    Base::dispose(home);
    return sizeof(*this);
  }

  PropCost cost(const Space&, const ModEventDelta&) const override {
    return PropCost::quadratic(PropCost::LO, x.size());
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    static thread_local StateFilter filter;
    static thread_local Domains domains;
    static thread_local std::vector<int> counts, gone;
    static thread_local std::vector<char> keep;
    GECODE_ME_CHECK(y.gq(home, 0));
    GECODE_ME_CHECK(y.lq(home, x.size()));
    list(x, domains);
    const Lanes total = filter.forward(domains, machine);
    counts.clear();
    gone.clear();
    for (Int::ViewValues<IntView> n(y); n(); ++n)
      (has(total, n.val()) ? counts : gone).push_back(n.val());
    GECODE_ES_CHECK(remove(home, y, gone));
    keep.resize(domains.values.size());
    filter.backward(domains, machine, counts, keep);
    GECODE_ES_CHECK(keep_only(home, x, domains, keep, 0, x.size() - 1));
    // The filter is exact, and so idempotent, only if each variable occurs once.
    if (repeats) return ES_NOFIX;
    return x.assigned() ? home.ES_SUBSUMED(*this) : ES_FIX;
  }

private:
  Machine machine;
  bool repeats;
};

}  // namespace

void post(Home home, IntVar n, const IntVarArgs& x, const Machine& machine) {
  if (x.size() == 0) throw Int::TooFewArguments("SeqBin::post");
  GECODE_POST;
  Views views(home, x);
  (void)new (home) StatePropagator(home, n, views, machine);
}

}  // namespace SeqBin
