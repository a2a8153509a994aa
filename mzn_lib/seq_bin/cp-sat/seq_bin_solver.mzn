% Put this folder on the include path for a solver of this kind.

string: seq_bin_solver = "cp-sat";
