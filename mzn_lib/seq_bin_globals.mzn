% The paper's constraints. The others have includes of their own, since a model that includes
% this file may use their names for predicates of its own.

include "change.mzn";
include "increasing_nvalue.mzn";
include "seq_bin.mzn";
include "smooth.mzn";
