"""Reading the text of a model, and finding the files that it includes."""
