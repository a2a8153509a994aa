// Reads the FlatZinc that a solver is about to get, for what that solver cannot take.
"use strict";

const LARGEST = 2147483646n; // both solvers keep the low 32 bits of anything larger
const CHUFFED_DEFAULT = 500000000n; // the bounds that it gives a variable with none
const CHUFFED_SPAN = 1000000; // it spends memory on every hole in a domain

// Thrown through MiniZinc, to stop it before the solver starts.
class Refusal extends Error {}
class Retry extends Error {
  constructor(...flags) {
    super();
    this.flags = flags;
  }
}

const magnitude = (number) => (number < 0n ? -number : number);
const shown = (number) => number.toLocaleString("en-US");

// Throws one of those, or returns a warning, or nothing.
function inspect(flatzinc, solver) {
  const text = flatzinc.replace(/"(?:[^"\\]|\\.)*"|%.*/g, "");
  if (solver === "MIP") return undefined;
  let largest = 0n;
  for (const [digits] of text.matchAll(/-?(?<!\w)(?<!\d\.)\d{5,}(?!\w|\.\d)/g)) {
    if (magnitude(BigInt(digits)) > magnitude(largest)) largest = BigInt(digits);
  }
  const refusal = (why) =>
    new Refusal(
      `the embedded ${solver} cannot hold the number ${shown(largest)}, which the compiled model ` +
        `has: ${why}. Scale the numbers down, narrow the domains, or try --solver highs.`,
    );
  if (magnitude(largest) > LARGEST) throw refusal(`its integers end at ${shown(LARGEST)}`);
  if (solver !== "Chuffed") return undefined;

  for (const [, least, greatest] of text.matchAll(/^var \{(-?\d+),(?:[^}]*,)?(-?\d+)\}/gm)) {
    if (greatest - least > CHUFFED_SPAN) throw new Retry("--only-range-domains");
  }
  const unbounded = text.match(/^var int: (\w+)[^=]*?;$/m)?.[1];
  if (!unbounded) return undefined;
  const why = `${unbounded} has no bounds, so Chuffed ends it at ${shown(CHUFFED_DEFAULT)}`;
  if (magnitude(largest) > CHUFFED_DEFAULT) throw refusal(why);
  // A coefficient times a bound could pass them.
  return largest * largest > CHUFFED_DEFAULT ? `${why}; solutions past that are lost` : undefined;
}

module.exports = { inspect, Refusal, Retry };
