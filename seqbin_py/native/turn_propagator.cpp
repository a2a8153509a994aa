// The propagator for turns.
#include "propagator.hh"
#include "turns.hh"
#include "views.hh"

namespace SeqBin {
namespace {

using namespace Gecode;
using Int::IntView;

// It lists the domains at every node. seq_bin_auto.mzn posts it only where those are small enough.
class TurnPropagator : public NaryOnePropagator<IntView, Int::PC_INT_DOM> {
  using Base = NaryOnePropagator<IntView, Int::PC_INT_DOM>;  // its y is n

public:
  TurnPropagator(Home home, IntView n, Views& views, const TurnRule& rule)
      : Base(home, views, n), rule(rule), repeats(views.same() || views.same(n)) {
    home.notice(*this, AP_DISPOSE);
  }

  TurnPropagator(Space& home, TurnPropagator& other)
      : Base(home, other), rule(other.rule), repeats(other.repeats) {}

  Actor* copy(Space& home) override { return new (home) TurnPropagator(home, *this); }

  size_t dispose(Space& home) override {
    home.ignore(*this, AP_DISPOSE);
    rule.~TurnRule();
    Base::dispose(home);
    return sizeof(*this);
  }

  PropCost cost(const Space&, const ModEventDelta&) const override {
    return PropCost::quadratic(PropCost::LO, x.size());
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    static thread_local TurnFilter filter;
    static thread_local Domains domains;
    static thread_local std::vector<int> counts, gone;
    static thread_local std::vector<char> keep;
    GECODE_ME_CHECK(y.gq(home, 0));
    GECODE_ME_CHECK(y.lq(home, x.size()));
    list(x, domains);
    const Bounds total = filter.forward(domains, rule);
    counts.clear();
    gone.clear();
    for (Int::ViewValues<IntView> n(y); n(); ++n)
      (has(total, n.val()) ? counts : gone).push_back(n.val());
    GECODE_ES_CHECK(remove(home, y, gone));
    keep.resize(domains.values.size());
    filter.backward(domains, rule, counts, keep);
    GECODE_ES_CHECK(keep_only(home, x, domains, keep, 0, x.size() - 1));
    // The filter is exact, and so idempotent, only if each variable occurs once.
    if (repeats) return ES_NOFIX;
    return x.assigned() ? home.ES_SUBSUMED(*this) : ES_FIX;
  }

private:
  TurnRule rule;
  bool repeats;
};

}  // namespace

void post(Home home, IntVar n, const IntVarArgs& x, const TurnRule& rule) {
  if (x.size() == 0) throw Int::TooFewArguments("SeqBin::post");
  GECODE_POST;
  Views views(home, x);
  (void)new (home) TurnPropagator(home, n, views, rule);
}

}  // namespace SeqBin
