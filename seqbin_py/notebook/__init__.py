"""What notebooks show: tables, plots and the cell magic."""
