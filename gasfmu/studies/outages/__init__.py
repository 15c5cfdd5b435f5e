"""Taking the elements of a network out, one at a time."""
