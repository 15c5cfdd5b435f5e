"""Reads profiles, nodes and elements from CSV files, workbooks and pandas."""
