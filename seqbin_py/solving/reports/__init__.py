"""What the user reads: errors, advice and results."""
