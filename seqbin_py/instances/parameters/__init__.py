"""One type for each kind of parameter, beside the values that it makes."""
