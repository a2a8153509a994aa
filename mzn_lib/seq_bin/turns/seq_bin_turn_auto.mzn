% What "auto" chooses for turns. docs/encodings.md has a summary.

predicate seq_bin_auto_turns(
  var int: n, array[int] of var int: x, array[int] of int: turns, set of int: counted,
  array[int] of set of int: domain
) =
  if not seq_bin_bounded(domain) then seq_bin_turn_sum(n, x, turns)
  elseif seq_bin_solver = "native" then
    if 2 * sum(seq_bin_sizes(domain)) * seq_bin_directions(turns) <= seq_bin_native_steps
    then seq_bin_native_states(n, x, turns)
    else seq_bin_turn_sum(n, x, turns)
    endif
  else
    let {
      set of int: values = array_union(domain);
      string: chosen =
        if seq_bin_is_level(domain) then "sum"
        elseif not seq_bin_few_nodes(seq_bin_turn_nodes(turns, values), length(x)) then "sum"
        else
          seq_bin_node_choice(counted, seq_bin_turn_node_domains(turns, domain),
            seq_bin_turn_node_rule(turns, values), 0)
        endif;
    } in
    if chosen != "sum" then seq_bin_turn_node_encoding(n, x, turns, counted, domain, chosen)
    elseif seq_bin_solver = "mip" then seq_bin_turn_flags(n, x, turns)
    else seq_bin_turn_sum(n, x, turns)
    endif
  endif;

predicate seq_bin_native_states(var int: n, array[int] of var int: x, array[int] of int: turns);
