"""What an instance is made of: domains, relations, costs, names, tables and their files."""
