"""Rules of Modelica 3.6 that rumoca does not check, and the library's own rule on documentation."""

import re
from pathlib import Path

from modelica.compiler import LIBRARY
from modelica.test_twins import code

from gasfmu.exports.modelica.names import KEYWORDS

ATTRIBUTES = {"quantity", "min", "max", "start", "fixed"}
"""An enumeration has these attributes, so section 4.9.5 bars them as literals."""
FILES = sorted(LIBRARY.rglob("*.mo"))


def reserved_literals(text):
    listed = " ".join(re.findall(r"enumeration\s*\((.*?)\)", text, re.S))
    return set(re.findall(r"\w+", listed)) & (ATTRIBUTES | KEYWORDS)


def reserved_names(text):
    """No element may have the name of a predefined type."""
    return re.findall(r"[\w\]] +(Real|Integer|Boolean|String) *[=;]", text)


def misused_conditionals(text, library):
    """A conditional component may stand in connect equations and modifiers alone."""
    declared = r"(?:Input|Output) (\w+)(?:\([^)]*\))? +if\b"
    own, others = set(re.findall(declared, text)), set(re.findall(declared, library))
    equations = re.sub(r"connect\(.*?\)", "", text.partition("\nequation")[2])
    return {x for x in own if re.search(rf"(?<![\w.]){x}\b", equations)} | {
        x for x in others if re.search(rf"\.{x}\b", equations)
    }


def test_every_file_keeps_the_rules():
    library = "".join(map(code, FILES))
    for path in (*FILES, Path(__file__).with_name("Everything.mo")):
        assert not reserved_literals(code(path)), path
        assert not reserved_names(code(path)), path
        assert not misused_conditionals(code(path), library), path


def test_a_broken_rule_is_noticed():
    assert reserved_literals("type T = enumeration(free, fixed);") == {"fixed"}
    assert reserved_names("parameter Integer Real=1;")
    assert misused_conditionals("\nequation feed.q_in = 1;", "RealInput q_in if on;") == {"q_in"}


def test_every_class_is_documented():
    assert not [path.name for path in FILES if "Documentation(info=" not in path.read_text()]
