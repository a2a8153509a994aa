"""Plans, which give values to a model's variables: how they are read, kept and started from."""
