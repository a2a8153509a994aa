#include "propagator.hh"

#include "count_sets.hh"
#include "parity_bounds.hh"
#include "paths.hh"
#include "views.hh"

namespace SeqBin {
namespace {

using namespace Gecode;
using Int::IntView;

// Past either of these, listing the domains at every node would cost more than it prunes.
constexpr unsigned long long MOST_VALUES = 500'000;
constexpr unsigned long long MOST_WORDS = 1 << 24;
// A ring is filtered once for each value at which it closes, up to this many values in all.
constexpr unsigned long long MOST_RING_VALUES = 20'000;

// Reused from call to call. Each search thread has its own.
struct Scratch {
  Domains domains;
  ParityFilter parity;
  SetFilter sets;
  PathFilter paths;
  std::vector<int> counts, gone;
  std::vector<char> keep, ring_keep;
};

Scratch& scratch() {
  static thread_local Scratch own;
  return own;
}

class SeqBinPropagator : public NaryOnePropagator<IntView, Int::PC_INT_DOM> {
  using Base = NaryOnePropagator<IntView, Int::PC_INT_DOM>;  // its y is n

public:
  SeqBinPropagator(Home home, IntView n, int base, Views& views, const Rule& rule)
      : Base(home, views, n), base(base), rule(rule), repeats(views.same() || views.same(n)) {
    home.notice(*this, AP_DISPOSE);
  }

  SeqBinPropagator(Space& home, SeqBinPropagator& other)
      : Base(home, other), base(other.base), rule(other.rule), repeats(other.repeats) {}

  Actor* copy(Space& home) override { return new (home) SeqBinPropagator(home, *this); }

  size_t dispose(Space& home) override {
    home.ignore(*this, AP_DISPOSE);
    rule.~Rule();
    Base::dispose(home);
    return sizeof(*this);
  }

  // Linear in the values, not in the variables: it should wait for the cheap propagators.
  PropCost cost(const Space&, const ModEventDelta&) const override {
    return PropCost::quadratic(PropCost::LO, x.size());
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    GECODE_ES_CHECK(drop_fixed_ends());
    if (x.size() == 1) {
      GECODE_ME_CHECK(y.eq(home, base));
      return home.ES_SUBSUMED(*this);
    }
    GECODE_ME_CHECK(y.gq(home, base));
    GECODE_ME_CHECK(y.lq(home, base + (x.size() - 1) * rule.dearest()));

    const unsigned long long values = size();
    const bool listable =
        values <= MOST_VALUES &&
        (rule.gap_free() || values * SetFilter::words_for(y.max() - base) <= MOST_WORDS);
    if (listable && rule.priced()) return prune_by_paths(home);
    const bool ring = !rule.forbids() && x[0].varimp() == x[x.size() - 1].varimp() &&
                      !x[0].assigned() && values * x[0].size() <= MOST_RING_VALUES;
    GECODE_ES_CHECK(!listable ? prune_bounds(home) : ring ? prune_ring(home) : prune_values(home));
    // The filter is exact, and so idempotent, only if each variable occurs once.
    if (repeats || !listable) return ES_NOFIX;
    return x.assigned() ? home.ES_SUBSUMED(*this) : ES_FIX;
  }

private:
  long long base;
  Rule rule;
  bool repeats;

  unsigned long long size() const {
    unsigned long long values = 0;
    for (int i = 0; i < x.size(); i++) values += x[i].size();
    return values;
  }

  // A fixed pair at either end goes into the base. Fixed views hold no subscription to cancel.
  ExecStatus drop_fixed_ends() {
    for (const bool front : {true, false}) {
      while (x.size() > 1) {
        const int i = front ? 0 : x.size() - 2;
        if (!x[i].assigned() || !x[i + 1].assigned()) break;
        const int cost = rule.cost(x[i].val(), x[i + 1].val());
        if (cost == FORBIDDEN) return ES_FAILED;
        base += cost;
        if (front) x.drop_fst(1); else x.drop_lst(i);
      }
    }
    return ES_OK;
  }

  // By both bounds of the total. That is exact on x if only one of them bites.
  ExecStatus prune_by_paths(Space& home) {
    auto& [domains, parity, sets, paths, counts, gone, keep, ring_keep] = scratch();
    list(x, domains);
    const Span total = paths.forward(domains, rule);
    GECODE_ME_CHECK(y.gq(home, base + total.least));
    GECODE_ME_CHECK(y.lq(home, base + total.greatest));
    const Span wanted = {y.min() - base, y.max() - base};
    if (wanted.least > total.least || wanted.greatest < total.greatest) {
      keep.resize(domains.values.size());
      paths.backward(domains, rule, wanted, keep);
      GECODE_ES_CHECK(keep_only(home, x, domains, keep, 0, x.size() - 1));
    }
    // With fewer values the far bound of the total may move, so it runs again.
    return repeats || size() < domains.values.size() ? ES_NOFIX : ES_FIX;
  }

  // x begins and ends with one variable, which is not fixed. No pair is forbidden.
  ExecStatus prune_ring(Space& home) {
    auto& [domains, parity, sets, paths, counts, gone, keep, ring_keep] = scratch();
    list(x, domains);
    // Each end keeps one place, for the value that is being tried.
    const int width = domains.offsets[1];
    std::vector<int> ends(domains.values.begin(), domains.values.begin() + width), lost;
    domains.values.erase(domains.values.begin(), domains.values.begin() + width - 1);
    domains.values.resize(domains.values.size() - width + 1);
    for (int i = 1; i <= x.size(); i++) domains.offsets[i] -= (width - 1) * (1 + (i == x.size()));

    std::vector<char> reached(x.size());
    keep.resize(domains.values.size());
    ring_keep.assign(keep.size(), false);
    for (const int end : ends) {
      domains.values.front() = domains.values.back() = end;
      const Bounds total = parity.forward(domains, rule);
      counts.clear();
      for (Int::ViewValues<IntView> n(y); n(); ++n)
        if (has(total, n.val() - base)) counts.push_back(n.val() - base);
      if (counts.empty()) {
        lost.push_back(end);
        continue;
      }
      for (const int count : counts) reached[count] = true;
      if (std::count(ring_keep.begin(), ring_keep.end(), false) == 0) continue;
      parity.backward(domains, rule, counts, keep);
      for (size_t j = 0; j < keep.size(); j++) ring_keep[j] |= keep[j];
    }
    gone.clear();
    for (Int::ViewValues<IntView> n(y); n(); ++n)
      if (!reached[n.val() - base]) gone.push_back(n.val());
    GECODE_ES_CHECK(remove(home, y, gone));
    GECODE_ES_CHECK(remove(home, x[0], lost));
    return keep_only(home, x, domains, ring_keep, 1, x.size() - 2);
  }

  ExecStatus prune_values(Space& home) {
    auto& [domains, parity, sets, paths, counts, gone, keep, ring_keep] = scratch();
    list(x, domains);
    Bounds total = EMPTY;
    if (rule.gap_free()) total = parity.forward(domains, rule);
    else sets.forward(domains, rule, y.max() - base);
    counts.clear();
    gone.clear();
    for (Int::ViewValues<IntView> n(y); n(); ++n) {
      const int k = n.val() - base;
      const bool reached = rule.gap_free() ? has(total, k) : sets.reaches(k);
      if (reached) counts.push_back(k); else gone.push_back(n.val());
    }
    GECODE_ES_CHECK(remove(home, y, gone));
    // If every sequence is a solution, every value has one.
    if (!rule.forbids() && counts.size() == number_of(total)) return ES_OK;

    keep.resize(domains.values.size());
    if (rule.gap_free()) parity.backward(domains, rule, counts, keep);
    else sets.backward(domains, rule, counts, keep);
    return keep_only(home, x, domains, keep, 0, x.size() - 1);
  }

  static size_t number_of(Bounds counts) {
    size_t number = 0;
    for (const int parity : {0, 1})
      if (counts[parity] <= -counts[2 + parity])
        number += (-counts[2 + parity] - counts[parity]) / 2 + 1;
    return number;
  }

  // Whether the bounds of x[i] and x[i + 1] leave room for a pair of this cost.
  bool may_cost(int i, int cost) const {
    const IntView u = x[i], v = x[i + 1];
    if (u.assigned() && v.assigned()) return rule.cost(u.val(), v.val()) == cost;
    if (!rule.by_comparison()) return true;
    const long long t = rule.tolerance();
    return (rule.rise() == cost && u.min() + t < v.max()) ||
           (rule.fall() == cost && v.min() + t < u.max()) ||
           (rule.near() == cost && u.min() - t <= v.max() && v.min() - t <= u.max());
  }

  // As strong as the sum of reified comparisons, on bounds.
  ExecStatus prune_bounds(Space& home) {
    if (rule.priced()) return ES_OK;
    const int pairs = x.size() - 1;
    long long least = base, most = base;
    for (int i = 0; i < pairs; i++) {
      if (!may_cost(i, FREE) && !may_cost(i, COUNTED)) return ES_FAILED;
      least += !may_cost(i, FREE);
      most += may_cost(i, COUNTED);
    }
    GECODE_ME_CHECK(y.gq(home, least));
    GECODE_ME_CHECK(y.lq(home, most));
    if (!rule.by_comparison()) return ES_OK;
    // With n at one end, each pair that still has a choice must take that end's cost.
    const int banned = y.max() == least ? COUNTED : y.min() == most ? FREE : FORBIDDEN;
    for (int turn = 0; turn < 2 * pairs; turn++) {
      const int i = turn < pairs ? turn : 2 * pairs - 1 - turn;  // there and back
      const bool open = may_cost(i, FREE) && may_cost(i, COUNTED);
      const auto allows = [&](int cost) { return cost != FORBIDDEN && !(open && cost == banned); };
      const long long reach = allows(rule.near()) ? rule.tolerance() : -rule.tolerance() - 1;
      if (!allows(rule.rise())) GECODE_ES_CHECK(at_most(home, x[i + 1], x[i], reach));
      if (!allows(rule.fall())) GECODE_ES_CHECK(at_most(home, x[i], x[i + 1], reach));
    }
    return ES_OK;
  }

  // a <= b + gap
  static ExecStatus at_most(Space& home, IntView a, IntView b, long long gap) {
    GECODE_ME_CHECK(a.lq(home, b.max() + gap));
    GECODE_ME_CHECK(b.gq(home, a.min() - gap));
    return ES_OK;
  }
};

}  // namespace

void post(Home home, IntVar n, int base, const IntVarArgs& x, const Rule& rule) {
  if (x.size() == 0) throw Int::TooFewArguments("SeqBin::post");
  GECODE_POST;
  Views views(home, x);
  if (!rule.by_comparison()) {
    for (int i = 0; i < views.size(); i++) {
      GECODE_ME_FAIL(views[i].gq(home, rule.least()));
      GECODE_ME_FAIL(views[i].lq(home, rule.greatest()));
    }
  }
  (void)new (home) SeqBinPropagator(home, n, base, views, rule);
}

}  // namespace SeqBin
