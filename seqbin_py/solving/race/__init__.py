"""The solver "auto": several runs of one job side by side, and one stream of events out."""
