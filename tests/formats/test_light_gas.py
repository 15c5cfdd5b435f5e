"""A converted network of hydrogen names no preset that its own data would hide."""

import re

from pytest import approx

import gasfmu
from gasfmu.errors import collected_warnings


def test_no_preset_is_hidden(files, edit):
    edit("fork.ini", "Rs = 510.0", "Rs = 4124")
    net = files / "valley.net"
    text = re.sub(r'(<molarMass [^>]*value=")[^"]*', r"\g<1>2.016", net.read_text("utf-8"))
    net.write_text(text, "utf-8")
    with collected_warnings() as texts:
        cases = gasfmu.convert(net, pressure={"west": "60 bar"}), gasfmu.load(files / "fork.net")
    assert not texts
    assert [case.gas.specific_gas_constant for case in cases] == approx([4124] * 2, rel=1e-3)
