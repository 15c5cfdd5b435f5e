import pytest

from gasfmu import text
from gasfmu.errors import CaseError
from gasfmu.text import read_text


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends(tmp_path, encoding, end):
    (tmp_path / "a").write_bytes(f"5 °C{end}2 Nm³/h{end}".encode(encoding))
    assert read_text(tmp_path / "a") == "5 °C\n2 Nm³/h\n"


def test_a_guessed_code_page_warns_and_a_given_one_decides(tmp_path):
    (tmp_path / "a").write_bytes(b"K\xf6ln")
    with pytest.warns(UnicodeWarning, match="cp1252"):
        assert read_text(tmp_path / "a") == "Köln"
    assert read_text(tmp_path / "a", "cp1251") == "Kцln"
    with pytest.raises(CaseError, match="line 1: the text is not valid utf-8"):
        read_text(tmp_path / "a", "utf-8")
    with pytest.raises(CaseError, match="unknown encoding"):
        read_text(tmp_path / "a", "martian")


def test_what_is_no_text_file_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(text, "MAX_BYTES", 100)
    (tmp_path / "folder").mkdir()
    (tmp_path / "book").write_bytes(b"PK\x03\x04abc")
    (tmp_path / "image").write_bytes(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")
    (tmp_path / "big").write_bytes(b"1" * 101)
    causes = {"gone": "no such", "folder": "a folder", "book": "not a text", "image": "not a text"}
    for name, cause in (causes | {"big": "limit"}).items():
        with pytest.raises(CaseError, match=f"{name}: .*{cause}"):
            read_text(tmp_path / name)
