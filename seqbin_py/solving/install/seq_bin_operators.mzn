% Repairs of MiniZinc's operators on sets. seqbin adds this file to every model that it solves.

% The compiler takes `e in S` for true if S covers the domain of e, even where e is undefined. An
% argument of a function keeps that condition, so these hand the same operands on as arguments.
function var bool: 'in'(var $$E: x, set of $$E: s) = seq_bin_builtin_in(x, s);
function var bool: 'subset'(var set of $$E: s, set of $$E: t) = seq_bin_builtin_subset(s, t);
function var bool: 'superset'(set of $$E: t, var set of $$E: s) = seq_bin_builtin_subset(s, t);
predicate seq_bin_builtin_in(var $$E: x, var set of $$E: s) = x in s;
predicate seq_bin_builtin_subset(var set of $$E: s, var set of $$E: t) = s subset t;

% Sets are ordered as their sorted lists are. Gecode has another order, and the decomposition for
% other solvers leaves the truth of {} <= t open.
function var bool: '<'(var set of $$E: s, var set of $$E: t) = seq_bin_set_less(s, t);
function var bool: '<'(set of $$E: s, var set of $$E: t) = seq_bin_set_less(s, t);
function var bool: '<'(var set of $$E: s, set of $$E: t) = seq_bin_set_less(s, t);
function var bool: '>'(var set of $$E: s, var set of $$E: t) = seq_bin_set_less(t, s);
function var bool: '>'(set of $$E: s, var set of $$E: t) = seq_bin_set_less(t, s);
function var bool: '>'(var set of $$E: s, set of $$E: t) = seq_bin_set_less(t, s);
function var bool: '<='(var set of $$E: s, var set of $$E: t) = not seq_bin_set_less(t, s);
function var bool: '<='(set of $$E: s, var set of $$E: t) = not seq_bin_set_less(t, s);
function var bool: '<='(var set of $$E: s, set of $$E: t) = not seq_bin_set_less(t, s);
function var bool: '>='(var set of $$E: s, var set of $$E: t) = not seq_bin_set_less(s, t);
function var bool: '>='(set of $$E: s, var set of $$E: t) = not seq_bin_set_less(s, t);
function var bool: '>='(var set of $$E: s, set of $$E: t) = not seq_bin_set_less(s, t);

% Entry k of each array is about the members from the k-th of `values` on.
function var bool: seq_bin_set_less(var set of $$E: s, var set of $$E: t) :: promise_total =
  let {
    any: values = [v | v in ub(s) union ub(t)];
    int: n = length(values);
    array[1..n + 1] of var bool: s_goes_on;
    array[1..n + 1] of var bool: t_goes_on;
    array[1..n + 1] of var bool: is_less;
    constraint not s_goes_on[n + 1] /\ not t_goes_on[n + 1] /\ not is_less[n + 1];
    constraint forall(k in 1..n)(
      let { var bool: a = values[k] in s; var bool: b = values[k] in t } in
      (s_goes_on[k] <-> a \/ s_goes_on[k + 1]) /\ (t_goes_on[k] <-> b \/ t_goes_on[k + 1]) /\
      (is_less[k] <-> ((a <-> b) /\ is_less[k + 1]) \/ (b /\ not s_goes_on[k]) \/
        (a /\ not b /\ t_goes_on[k])));
  } in is_less[1];
