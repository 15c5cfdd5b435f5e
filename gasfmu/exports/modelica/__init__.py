"""Writes a case as a Modelica model built from the library GasPHS."""
