"""What the constraints mean. It shares no code with the filter or the library."""
