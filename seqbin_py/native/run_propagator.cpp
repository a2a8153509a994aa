// The propagator for runs. It lists the domains at every node, so seq_bin_auto.mzn posts it only
// where those are small enough.
#include "propagator.hh"
#include "run_totals.hh"
#include "runs.hh"
#include "views.hh"

namespace SeqBin {
namespace {

using namespace Gecode;
using Int::IntView;

class RunPropagator : public NaryOnePropagator<IntView, Int::PC_INT_DOM> {
  using Base = NaryOnePropagator<IntView, Int::PC_INT_DOM>;  // its y is the total

public:
  RunPropagator(Home home, IntView total, Views& views, const RunRule& rule)
      : Base(home, views, total), rule(rule), ends(rule.ends()),
        repeats(views.same() || views.same(total)) {
    home.notice(*this, AP_DISPOSE);
  }

  RunPropagator(Space& home, RunPropagator& other)
      : Base(home, other), rule(other.rule), ends(other.ends), base(other.base),
        repeats(other.repeats) {}

  Actor* copy(Space& home) override { return new (home) RunPropagator(home, *this); }

  size_t dispose(Space& home) override {
    home.ignore(*this, AP_DISPOSE);
    rule.~RunRule();
    Base::dispose(home);
    return sizeof(*this);
  }

  PropCost cost(const Space&, const ModEventDelta&) const override {
    return PropCost::quadratic(PropCost::LO, x.size());
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    static thread_local Domains domains;
    if (ends.ring) turn_ring();
    if (!ends.ring) GECODE_ES_CHECK(drop_fixed_runs());
    if (rule.is_free()) {
      GECODE_ME_CHECK(y.eq(home, 0));
      if (post_lengths(home(*this), x, rule, ends)) return home.ES_SUBSUMED(*this);
    }
    list(x, domains);
    if (!rule.counts()) return prune_by_spans(home, domains);
    GECODE_ME_CHECK(y.gq(home, base));
    GECODE_ME_CHECK(y.lq(home, base + x.size()));
    const size_t words = (y.max() - base) / 64 + 1;
    if (words == 1) return prune_by_bits<false>(home, domains, words);
    return prune_by_bits<true>(home, domains, words);
  }

private:
  RunRule rule;
  Ends ends;
  long long base = 0;  // the cost of the runs that have been dropped
  bool repeats;

  static bool differ(IntView a, IntView b) {
    return (a.assigned() && !b.in(a.val())) || (b.assigned() && !a.in(b.val()));
  }

  // From a change that is certain, a ring is a closed sequence. Until there is one, it starts at
  // its smallest domain, where it has the fewest ways to be cut open.
  void turn_ring() {
    int first = 0;
    for (int i = 0; i < x.size() && ends.ring; i++) {
      ends.ring = !differ(x[i > 0 ? i - 1 : x.size() - 1], x[i]);
      if (!ends.ring || x[i].size() < x[first].size()) first = i;
    }
    std::rotate(x.begin(), x.begin() + first, x.end());
  }

  // A whole run at either end goes into the base. Fixed views hold no subscription to cancel.
  ExecStatus drop_fixed_runs() {
    for (const bool front : {true, false}) {
      bool& open = front ? ends.open_start : ends.open_end;
      const auto at = [&](int k) { return x[front ? k : x.size() - 1 - k]; };
      for (int length = 1; length < x.size() && at(length - 1).assigned(); length++) {
        if (!differ(at(length - 1), at(length))) continue;
        const Lengths& lengths = rule.of(at(0).val());
        if (!lengths.allow(length, open)) return ES_FAILED;
        base += lengths.cost(length, open);
        if (front) x.drop_fst(length); else x.drop_lst(x.size() - 1 - length);
        open = false, length = 0;
      }
    }
    return ES_OK;
  }

  template <bool wide> ExecStatus prune_by_bits(Space& home, const Domains& domains, size_t words) {
    static thread_local RunFilter<TotalBits<wide>> filter;
    static thread_local std::vector<int> gone;
    filter.totals.size = words;
    filter.wanted.assign(words, 0);
    for (Int::ViewValues<IntView> total(y); total(); ++total)
      filter.totals.add(filter.wanted.data(), total.val() - base);
    filter.run(domains, rule, ends);
    gone.clear();
    for (Int::ViewValues<IntView> total(y); total(); ++total)
      if (!filter.totals.has(filter.reached.data(), total.val() - base))
        gone.push_back(total.val());
    GECODE_ES_CHECK(remove(home, y, gone));
    GECODE_ES_CHECK(keep_only(home, x, domains, filter.keep, 0, x.size() - 1));
    // The filter is exact, and so idempotent, only if each variable occurs once.
    if (repeats && !was_fixed(domains)) return ES_NOFIX;
    return x.assigned() ? home.ES_SUBSUMED(*this) : ES_FIX;
  }

  // By both bounds of the total. That is exact on x if only one of them bites.
  ExecStatus prune_by_spans(Space& home, const Domains& domains) {
    static thread_local RunFilter<TotalSpans> filter;
    const Span wanted = {y.min() - base, y.max() - base};
    filter.wanted.assign(1, wanted);
    filter.run(domains, rule, ends);
    const Span whole = filter.reached[0];
    GECODE_ME_CHECK(y.gq(home, base + whole.least));
    GECODE_ME_CHECK(y.lq(home, base + whole.greatest));
    GECODE_ES_CHECK(keep_only(home, x, domains, filter.keep, 0, x.size() - 1));
    if (was_fixed(domains)) return home.ES_SUBSUMED(*this);
    // A bound of the total may have jumped a hole, and with fewer values the far one may move.
    const bool again = repeats || y.min() - base > std::max(wanted.least, whole.least) ||
                       y.max() - base < std::min(wanted.greatest, whole.greatest) ||
                       std::count(filter.keep.begin(), filter.keep.end(), false) > 0;
    return again ? ES_NOFIX : ES_FIX;
  }

  static bool was_fixed(const Domains& domains) {
    return domains.offsets.back() == domains.length();
  }
};

}  // namespace

void post(Home home, IntVar total, const IntVarArgs& x, const RunRule& rule) {
  if (x.size() == 0) throw Int::TooFewArguments("SeqBin::post");
  if (x.size() != rule.length()) throw Int::ArgumentSizeMismatch("SeqBin::post");
  GECODE_POST;
  Views views(home, x);
  for (int i = 0; i < views.size() && !rule.alike(); i++) {
    GECODE_ME_FAIL(views[i].gq(home, rule.least()));
    GECODE_ME_FAIL(views[i].lq(home, rule.greatest()));
  }
  (void)new (home) RunPropagator(home, total, views, rule);
}

}  // namespace SeqBin
