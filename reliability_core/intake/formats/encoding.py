"""Bytes to text: Unicode where the bytes say so, else the code page in which they read as words."""

import codecs
import re

from reliability_core.errors import Refusal

CODE_PAGES = ("cp1251", "koi8-r", "cp866", "mac-cyrillic", "cp1252")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 200_000
_RUSSIAN_WORD = re.compile(r"\b(?:[А-ЯЁ]?[а-яё]+|[А-ЯЁ]+)\b|№")
_WESTERN_WORD = re.compile(r"\b(?=[^\W\d]*[A-Za-z])[A-Za-zÀ-ÿ]+\b")
_COMMON_LETTERS = frozenset("оеаинтсрвлкмдпу№")
_ODD_SIGN = re.compile("[^\x00-\x7f\xa0№«»“”„‘’–—…°€£µ±·•×§©®™²³]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]+")
_CONTROL = re.compile("[\x01-\x08\x0e-\x19]")


def decode(content: bytes, encoding: str | None = None) -> tuple[str, str | None]:
    """The text, and the code page if it is in one. `encoding` names the code page; Unicode overrules it."""
    text, code_page = _decoded(content, encoding)
    _require_text(text)
    return text.replace("\x00", "").replace("\ufeff", "").replace("\x1a", ""), code_page


def _decoded(content: bytes, encoding: str | None) -> tuple[str, str | None]:
    for mark, name in _MARKS:
        if content.startswith(mark):
            return content.decode(name, errors="replace"), None
    even, odd = content[:2000:2], content[1:2000:2]
    for high, name in ((odd, "utf-16-le"), (even, "utf-16-be")):
        if high and high.count(0) + high.count(4) > 0.8 * len(high):  # Latin and Cyrillic letters
            return content.decode(name, errors="replace"), None
    try:
        return content.decode("utf-8"), None
    except UnicodeDecodeError:
        pass
    _require_text(content[:4000].decode("latin-1"))
    if encoding:
        try:
            return content.decode(encoding, errors="replace").encode(errors="replace").decode(), encoding
        except (LookupError, ValueError):
            raise Refusal("intake.unknown_encoding", encoding=encoding) from None
    sample = content[:_SAMPLE] if not content[:_SAMPLE].isascii() else content
    sample = b"\n".join(line for line in sample.splitlines() if not line.isascii())[:_SAMPLE]
    plain, valid = len(sample.decode("ascii", errors="ignore")), len(sample.decode(errors="ignore").encode())
    if valid - plain > 2 * (len(sample) - valid):  # UTF-8, with a few bytes pasted in from elsewhere
        return _STRAY_BYTE.sub(lambda run: _stray(run[0]), content.decode(errors="surrogateescape")), None
    code_page = max(CODE_PAGES, key=lambda name: _likeness(sample.decode(name, errors="replace"), name))
    text = sample.decode(code_page, errors="replace")
    words = (_WESTERN_WORD if code_page == "cp1252" else _RUSSIAN_WORD).sub("", text)
    foreign = len(_ODD_SIGN.findall(words))
    if foreign > max(0.2 * (len(sample) - plain), 3):
        raise Refusal("intake.unknown_code_page")
    return content.decode(code_page, errors="replace"), code_page


def _require_text(text: str) -> None:
    if len(_CONTROL.findall(text[:4000])) > 0.02 * min(len(text), 4000) + 1:
        raise Refusal("intake.not_a_table")


def _stray(run: str) -> str:
    raw = run.encode(errors="surrogateescape")
    return raw.decode("cp1251" if len(raw) > 2 else "cp1252", errors="replace")


def _likeness(text: str, code_page: str) -> float:
    """How much of what is not ASCII reads as words of the code page's languages."""
    if code_page == "cp1252":
        return 1.6 * sum(not sign.isascii() for sign in "".join(_WESTERN_WORD.findall(text))) + 0.1
    letters = "".join(_RUSSIAN_WORD.findall(text))
    score = sum(0.5 + (sign.lower() in _COMMON_LETTERS) + 0.2 * sign.islower() for sign in letters)
    return score * (1.05 if code_page == "cp1251" else 1)
