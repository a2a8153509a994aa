"""The backward sweep across the seams of its blocks, which small instances never reach."""

import oracles
import pytest
from cases import ROWS, build, domains, feasible_instance

from seqbin_py.filtering.pairs import parity_sweeps

PAPER_ROWS = ["change !=", "smooth", "increasing_nvalue", "seq_bin pairs true"]


@pytest.mark.parametrize("block", [1, 5, 23])
@pytest.mark.full
def test_the_block_size_changes_no_result(block, monkeypatch):
    monkeypatch.setattr(parity_sweeps, "_BLOCK", block)
    for row in ROWS:
        for values, width in [(range(4), 3), (range(12), 9)]:
            instance = feasible_instance(block, row, 9, values=values, width=width)
            constraint = build(instance)
            assert domains(constraint.filter()) == oracles.projections_by_count_sets(instance), row
            if row in PAPER_ROWS:
                assert domains(constraint.filter("paper")) == oracles.paper_domains(instance), row
