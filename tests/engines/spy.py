"""Gets between the master and the FMI functions that it calls."""

import ctypes

from gasfmu.engines.instances import Instances

_HANDLE, _STATUS = ctypes.c_void_p, ctypes.c_int
_VALUES = ctypes.POINTER(ctypes.c_uint), ctypes.c_size_t, ctypes.POINTER(ctypes.c_double)
_TYPES = {
    "fmi2DoStep": ctypes.PYFUNCTYPE(
        _STATUS, _HANDLE, ctypes.c_double, ctypes.c_double, ctypes.c_int
    ),
    "fmi2SetReal": ctypes.PYFUNCTYPE(_STATUS, _HANDLE, *_VALUES),
}


def spy_on(monkeypatch, function, listener):
    """A master that is set up from now on calls `listener(fmus, *arguments)` before each call of
    this FMI function. The arguments are those after the instance. If it returns a status, that
    takes the place of the call."""
    addresses, kind, alive = Instances.addresses, _TYPES[function], []

    def replaced(fmus, *functions):
        handles, found = addresses(fmus, *functions)
        original = kind(found[functions.index(function)])

        def call(handle, *arguments):
            return listener(fmus, *arguments) or original(handle, *arguments)

        alive.append(kind(call))
        found[functions.index(function)] = ctypes.cast(alive[-1], ctypes.c_void_p).value
        return handles, found

    monkeypatch.setattr(Instances, "addresses", replaced)
