"""Named relations on the entries that are not idle."""
