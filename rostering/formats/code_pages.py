"""Which legacy code page a file is in.

A ward's file is mostly ASCII with a few names, which is too little for statistical detectors. So each
word is asked whether any one language could have spelt it, and the detector is the last resort.
"""

import re
from collections.abc import Iterable
from itertools import pairwise

from charset_normalizer import from_bytes

_WESTERN = ("àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíóúñüï", "áâãàçéêíóôõú", "àèéìòù", "æøåé", "åäöé", "éèëïöü")
_CENTRAL = ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíľĺňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ", "äöüßé")

# In order of preference, each with the alphabets of its languages beyond a to z.
_LATIN = {
    "cp1252": _WESTERN,
    "cp1250": _CENTRAL,
    "cp1254": ("çğıiöşüâ\u0307",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
    "mac_roman": _WESTERN,
    "cp850": _WESTERN,
}
_CODE_PAGES = (
    "cp1252",
    "cp1250",
    "cp949",
    "cp932",
    "cp1251",
    "cp1254",
    "cp1257",
    "mac_roman",
    "cp850",
    "gbk",
)
# Signs and common syllables or characters lie below these bytes. The rare ones overlap with other pages.
_COMMON_BELOW = {"cp949": b"\xc9", "gbk": b"\xd8"}
_PUNCTUATION = "\xa0–—‘’‚“”„…€£°§«»·×•½"
_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
_SAMPLE_BYTES = 64 * 1024


def likeliest_code_page(data: bytes, expected: Iterable[str]) -> str:
    lines = dict.fromkeys(line for line in data.splitlines() if not line.isascii())
    sample = b"\n".join(lines)[:_SAMPLE_BYTES]
    telling = {word for text in expected for word in _words(text.casefold()) if len(word) > 1}
    scores: dict[str, tuple[int, float]] = {}
    for page in _CODE_PAGES:
        try:
            data.decode(page)
        except UnicodeDecodeError:
            continue
        words = _words(sample.decode(page, "ignore"))
        known = len(telling.intersection(word.casefold() for word in words))
        scores[page] = known, sum(_could_be_word(word, page) for word in words) / max(1, len(words))
    best = max(scores, key=scores.__getitem__)
    if scores[best] < (1, 0) and scores[best][1] < 0.5 and (detected := from_bytes(sample).best()):
        return detected.encoding
    return best


def _words(text: str) -> set[str]:
    return {word for word in _WORD.findall(text) if not word.isascii()}


def _could_be_word(word: str, page: str) -> bool:
    if page in _COMMON_BELOW:
        codes = [_bytes(c, page) for c in word if not c.isascii()]
        return all(b"\xa1" <= code < _COMMON_BELOW[page] and code[-1] > 0xA0 for code in codes)
    if page == "cp932":  # Signs, kana and the first level of kanji.
        return all(c.isascii() or b"\x81" <= _bytes(c, page) < b"\x99" for c in word)
    if re.search(r"\w[‚„…€£°§·•]\w|\w[“”][a-z]", word):
        return False
    parts = [part for part in re.split(f"[{_PUNCTUATION}]", word) if not part.isascii()]
    if any(a.islower() and b.isupper() and not (a + b).isascii() for p in parts for a, b in pairwise(p)):
        return False
    if page == "cp1251":
        return all(re.fullmatch("[а-яёіїєґ]+", part.lower()) for part in parts)
    return all(_fits_an_alphabet(part.lower(), _LATIN[page]) for part in parts)


def _fits_an_alphabet(word: str, alphabets: tuple[str, ...]) -> bool:
    accented = [letter for letter in word if not letter.isascii()]
    if len(accented) == len(word) > 2 or re.search("œ(?![ui])", word):  # That "œ" is a Polish "ś".
        return False
    return any(set(accented) <= set(alphabet) for alphabet in alphabets)


def _bytes(character: str, page: str) -> bytes:
    return character.encode(page, "replace")
