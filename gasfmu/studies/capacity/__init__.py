"""The most that a node can draw on top of its load."""
