// The propagator for lengths that cost nothing. A change to x is felt only a few runs away, so it
// keeps its states from node to node, and revises only those next to one that has changed.
#include <cstdint>

#include "propagator.hh"
#include "views.hh"

namespace SeqBin {
namespace {

using namespace Gecode;
using Int::IntView;

// Bit k is set if a run may be k + 1 long at this position. The top one of an endless run stays.
using States = std::uint64_t;
constexpr int MOST_STATES = 64;
// From the least value to the greatest. Each has a word at every position, which a clone copies.
constexpr int MOST_WIDTH = 64;

class LengthPropagator : public NaryPropagator<IntView, Int::PC_INT_DOM> {
  using Base = NaryPropagator<IntView, Int::PC_INT_DOM>;

public:
  LengthPropagator(Home home, Views& views, const RunRule& rule, Ends ends, int least, int width)
      : Base(home, views), least(least), width(width), repeats(views.same()) {
    allocate(home);
    for (int v = 0; v < width; v++) {
      const Lengths& lengths = rule.of(least + v);
      const States all = up_to(lengths.top);
      leave[v] = all & ~up_to(std::min(lengths.shortest - 1, lengths.top));
      stay[v] = lengths.endless ? all & ~(all >> 1) : 0;
      for (int i = 0; i < x.size(); i++) at(i)[v] = all;
      if (!ends.open_start) at(0)[v] &= 1;
      if (!ends.open_end) at(x.size() - 1)[v] &= leave[v];
    }
    std::fill_n(sizes, x.size(), 0);  // which no domain has, so that every position is revised
  }

  LengthPropagator(Space& home, LengthPropagator& other)
      : Base(home, other), least(other.least), width(other.width), repeats(other.repeats) {
    allocate(home);
    std::copy_n(other.leave, 2 * width, leave);
    std::copy_n(other.states, x.size() * width, states);
    std::copy_n(other.sizes, x.size(), sizes);
  }

  Actor* copy(Space& home) override { return new (home) LengthPropagator(home, *this); }

  size_t dispose(Space& home) override {
    Base::dispose(home);
    return sizeof(*this);
  }

  // On a chain, one pass each way leaves only the states that a whole sequence has.
  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    static thread_local std::vector<int> changed;
    changed.clear();
    for (int i = 0; i < x.size(); i++) {
      const bool follows = !changed.empty() && changed.back() == i - 1 && forward(i);
      if (x[i].size() != sizes[i]) read(i);
      else if (!follows) continue;
      changed.push_back(i);
    }
    while (!changed.empty()) {
      const int i = changed.back();
      changed.pop_back();
      GECODE_ES_CHECK(write(home, i));
      if (i > 0 && backward(i - 1) && (changed.empty() || changed.back() < i - 1))
        changed.push_back(i - 1);
    }
    drop_fixed_ends();
    if (x.size() == 0) return home.ES_SUBSUMED(*this);
    return repeats ? ES_NOFIX : ES_FIX;
  }

private:
  int least, width;
  bool repeats;
  States *leave, *stay;  // for each value, the states in which its run may end, and the endless one
  States* states;        // for each position and value
  unsigned* sizes;       // for each position, how many values have a state

  static States up_to(int length) { return length > 0 ? ~States{0} >> (MOST_STATES - length) : 0; }
  States* at(int i) { return states + i * width; }

  void allocate(Space& home) {
    leave = static_cast<States*>(home.ralloc(sizeof(States) * (x.size() + 2) * width));
    stay = leave + width;
    states = stay + width;
    sizes = home.alloc<unsigned>(x.size());
  }

  void read(int i) {
    int v = 0;
    for (Int::ViewRanges<IntView> range(x[i]); range(); ++range) {
      for (; v < range.min() - least; v++) at(i)[v] = 0;
      v = range.max() - least + 1;
    }
    for (; v < width; v++) at(i)[v] = 0;
  }

  ExecStatus write(Space& home, int i) {
    int kept[MOST_WIDTH], size = 0;
    for (int v = 0; v < width; v++)
      if (at(i)[v]) kept[size++] = least + v;
    sizes[i] = size;
    if (sizes[i] == x[i].size() && !repeats) return ES_OK;
    Iter::Values::Array values(kept, size);
    GECODE_ME_CHECK(x[i].inter_v(home, values, false));
    return ES_OK;
  }

  // Each of these two revises position i by a neighbour, and says whether it lost a state.
  bool forward(int i) {
    const States* old = at(i - 1);
    int ending = 0;
    for (int v = 0; v < width; v++) ending += (old[v] & leave[v]) != 0;
    return narrow(i, [&](int v) {
      const bool after_another = ending > ((old[v] & leave[v]) != 0);
      return old[v] << 1 | (old[v] & stay[v]) | after_another;
    });
  }

  bool backward(int i) {
    const States* next = at(i + 1);
    States starting = 0;
    for (int v = 0; v < width; v++) starting += next[v] & 1;
    return narrow(i, [&](int v) {
      return next[v] >> 1 | (next[v] & stay[v]) | (starting > (next[v] & 1) ? leave[v] : 0);
    });
  }

  template <class Supported> bool narrow(int i, Supported supported) {
    States lost = 0;
    for (int v = 0; v < width; v++) {
      const States kept = at(i)[v] & supported(v);
      lost |= at(i)[v] ^ kept;
      at(i)[v] = kept;
    }
    return lost != 0;
  }

  // Their neighbours' states say all that they could. Fixed views hold no subscription to cancel.
  void drop_fixed_ends() {
    int first = 0, past = x.size();
    while (first < past && sizes[first] == 1) first++;
    while (first < past && sizes[past - 1] == 1) past--;
    x.size(past);
    x.drop_fst(first);
    states = at(first), sizes += first;
  }
};

}  // namespace

bool post_lengths(Home home, const Views& x, const RunRule& rule, Ends ends) {
  if (ends.ring) return false;
  long long least = x[0].min(), greatest = x[0].max();
  for (const IntView view : x)
    least = std::min<long long>(least, view.min()),
    greatest = std::max<long long>(greatest, view.max());
  if (greatest - least >= MOST_WIDTH) return false;
  for (int v = least; v <= greatest; v++) {
    // An open run is taken to go on outside x until it has an allowed length, so one must exist.
    const Lengths& lengths = rule.of(v);
    if (lengths.top > MOST_STATES || (lengths.top > 0 && lengths.top < lengths.shortest))
      return false;
  }
  Views views(home, x);
  (void)new (home) LengthPropagator(home, views, rule, ends, least, greatest - least + 1);
  return true;
}

}  // namespace SeqBin
