"""Fits values of a case to measurements, and says how sure the fit is."""
