"""Reads XML as plain data: no document type, so no entity is expanded and nothing is fetched."""

import re
from pathlib import Path
from typing import TypeAlias

from lxml import etree
from lxml.etree import _Element  # This is lxml's documented name for the class.

from ..errors import CaseError
from ..text import read_text

Tag: TypeAlias = _Element


def read_xml(path: Path) -> Tag:
    """The root, with no comments below it and no namespaces in the tags. Raises CaseError."""
    text = read_text(path).lstrip()
    if re.search(r"<!(DOCTYPE|ENTITY)", text):
        raise CaseError(f"{path}: a DOCTYPE or an ENTITY is not read; remove it")
    parser = etree.XMLParser(
        encoding="utf-8",
        resolve_entities=False,
        load_dtd=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
    )
    try:
        root = etree.fromstring(text.encode(), parser)
    except etree.XMLSyntaxError as problem:
        raise CaseError(f"{path}: this is not well-formed XML: {problem.msg}") from None
    for tag in root.iter():
        tag.tag = etree.QName(tag).localname
    return root
