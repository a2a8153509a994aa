% Discrete lot sizing (CSPLib problem 58): one machine makes at most one unit in a period, and keeps
% its set-up while it stands idle. No order is late. Pay least for stock and changeovers.
%
%   seqbin solve lot_sizing.mzn data/lot_sizing_12x3.dzn

include "change_cost.mzn";

int: periods;
int: items;
array[1..items, 1..periods] of int: due;  % units
int: stocking;                            % for one unit and one period
array[1..items, 1..items] of int: setup;  % from the row's item to the column's

array[1..periods] of var opt 1..items: make;  % absent when idle
array[1..items, 0..periods] of var 0..periods: stock;
var 0..periods * max(setup): changeovers;

constraint forall(i in 1..items)(stock[i, 0] = 0 /\ stock[i, periods] = 0);
constraint forall(i in 1..items, t in 1..periods)(
  stock[i, t] = stock[i, t - 1] + (make[t] = i) - due[i, t]);
constraint change_cost(changeovers, make, setup);

solve :: int_search(
  [make[periods - t] default 0 | t in 0..periods - 1], input_order, indomain_max)
  minimize changeovers + stocking * sum(stock);

output ["make: \(make)\ncost: \(changeovers + stocking * sum(stock))\n"];
