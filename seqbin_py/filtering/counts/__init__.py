"""Sets of counts, as every family that counts holds them."""
