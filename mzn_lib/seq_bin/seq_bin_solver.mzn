% The kind of solver, as far as a model can tell. MiniZinc looks here last, so each of the folders
% beside this file replaces it when it is on the include path.

% MiniZinc's linear library sets this option.
string: seq_bin_solver = if occurs(mzn_opt_only_range_domains) then "mip" else "unknown" endif;
