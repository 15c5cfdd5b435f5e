"""A case as one of several simulators, in HELICS or in mosaik."""
