"""Chooses the set-points of a case over time, so that its compressors cost least."""
