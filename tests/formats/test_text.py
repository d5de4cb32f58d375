import pytest

from rostering.formats.errors import FileError
from rostering.formats.limits import MAX_UPLOAD_BYTES
from rostering.formats.text import decode


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_with_or_without_a_mark(encoding):
    assert decode("name\r\nZoë,김하나\r".encode(encoding)) == "name\nZoë,김하나\n"


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", "Zoë Müller"),
        ("cp1252", "Hélène Cœur, Søren Ågård, Iñaki O’Neill – João"),
        ("cp1250", "Małgorzata"),
        ("cp1250", "Wiśniewska"),
        ("cp1250", "Jiří Dvořák"),
        ("cp949", "김하나"),
        ("cp949", "이름,박서연,연차"),
        ("cp932", "山田 花子"),
        ("cp932", "氏名,さとう,髙橋,渡邊"),
        ("gbk", "姓名,王芳,李娜,张敏"),
        ("cp1251", "Иванова Мария"),
        ("cp1254", "Ayşe Yılmaz, Çağla"),
        ("mac_roman", "Zoë Müller, Hélène"),
        ("cp850", "Zoë Müller, Hélène"),
    ],
)
def test_a_few_names_tell_the_code_page(encoding, names):
    text = f"name,shift\n{names},D\n"
    assert decode(text.encode(encoding)) == text


def test_known_names_settle_what_spelling_cannot():
    data = "Stępień".encode("cp1250")[:4]
    assert decode(data) == "Stêp"
    assert decode(data, expected=["Anna Stęp"]) == decode(data, encoding="cp1250") == "Stęp"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("Zoë\nMüller, Hélène\nZo".encode() + b"\xc3", "Line 3 is not valid UTF-8"),
        (b"a\n\x01\x02\x03", "line 2 holds binary data"),
        (b"x" * (MAX_UPLOAD_BYTES + 1), "larger than 20 MB"),
    ],
    ids=["damaged", "binary", "large"],
)
def test_refusals(data, message):
    with pytest.raises(FileError, match=message):
        decode(data)
