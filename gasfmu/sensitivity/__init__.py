"""Exact derivatives of a run of the network engine.

A run is recorded stage by stage on a *tape*. Each stage is linearised with the slopes of the
components' own laws. Going through the tape forwards gives the derivatives of many results for a
few *directions*; going backwards gives those of one sum of results for any number.
"""
