// Gecode's FlatZinc interpreter, with three more constraints.
#include <gecode/flatzinc.hh>
#include <gecode/flatzinc/registry.hh>

#include <fstream>
#include <iostream>
#include <memory>

#include "propagator.hh"

namespace {

using namespace Gecode::FlatZinc;

// seq_bin_native(n, base, x, rule)
void post_native(FlatZincSpace& space, const ConExpr& call, AST::Node*) {
  SeqBin::post(space, space.arg2IntVar(call[0]), call[1]->getInt(), space.arg2intvarargs(call[2]),
               SeqBin::Rule(space.arg2intargs(call[3])));
}

// seq_bin_native_states(n, x, rule)
void post_native_turns(FlatZincSpace& space, const ConExpr& call, AST::Node*) {
  SeqBin::post(space, space.arg2IntVar(call[0]), space.arg2intvarargs(call[1]),
               SeqBin::TurnRule(space.arg2intargs(call[2])));
}

// seq_bin_native_runs(total, x, rule)
void post_native_runs(FlatZincSpace& space, const ConExpr& call, AST::Node*) {
  SeqBin::post(space, space.arg2IntVar(call[0]), space.arg2intvarargs(call[1]),
               SeqBin::RunRule(space.arg2intargs(call[2])));
}

int run(const std::string& file, FlatZincOptions& options, Gecode::Support::Timer& clock) {
  Printer printer;
  Gecode::Rnd random(options.seed());
  const std::unique_ptr<FlatZincSpace> space(
      file == "-" ? parse(std::cin, printer, std::cerr, nullptr, random)
                  : parse(file, printer, std::cerr, nullptr, random));
  if (!space) return EXIT_FAILURE;
  space->createBranchers(printer, space->solveAnnotations(), options, false, std::cerr);
  space->shrinkArrays(printer);
  std::ofstream output;
  if (options.output()) {
    output.open(options.output());
    if (!output) throw Error("fzn-seqbin", std::string("cannot write to ") + options.output());
  }
  space->run(options.output() ? output : std::cout, printer, options, clock);
  return EXIT_SUCCESS;
}

}  // namespace

int main(int argc, char** argv) {
  Gecode::Support::Timer clock;
  clock.start();
  FlatZincOptions options("fzn-seqbin");
  options.parse(argc, argv);
  if (argc != 2) {
    std::cerr << "usage: " << argv[0] << " [options] FILE.fzn (-help lists the options)\n";
    return EXIT_FAILURE;
  }
  registry().add("seq_bin_native", post_native);
  registry().add("seq_bin_native_states", post_native_turns);
  registry().add("seq_bin_native_runs", post_native_runs);
  try {
    return run(argv[1], options, clock);
  } catch (const Error& error) {
    std::cerr << "Error: " << error.toString() << '\n';
  } catch (const std::exception& error) {
    std::cerr << "Error: " << error.what() << '\n';
  }
  return EXIT_FAILURE;
}
