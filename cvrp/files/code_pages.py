"""Guessing the code page of text that is not Unicode.

A table is mostly digits and separators, which mislead a detector. So charset-normalizer sees only
the words that are not ASCII, and only the code pages that spell them with usual characters.
"""

import re
import unicodedata
from itertools import islice, pairwise

_LATIN = ("cp1252", "cp1250", "cp1254", "cp1257", "cp850", "mac_roman")
# With the codec of each one's national standard, and the codes of its frequent characters there.
_EAST_ASIAN = {
    "cp949": ("euc_kr", b"\xb0", b"\xc9"),
    "gb18030": ("gb2312", b"\xb0", b"\xd8"),
    "cp932": ("euc_jp", b"\xa4", b"\xd0"),
    "cp950": ("big5", b"\xa4", b"\xc7"),
    "euc_jp": ("euc_jp", b"\xa4", b"\xd0"),
}
_OTHER = ("cp1251", "koi8_r", "cp866", "iso8859_5", "cp1253", "cp1255", "cp1256", "cp874")
# The likeliest come first.
_CODE_PAGES = (_LATIN[0], _OTHER[0], *_EAST_ASIAN, *_LATIN[1:], *_OTHER[1:])

# For the Windows code pages of Latin script: the letters beyond ASCII of each of their languages.
_ALPHABETS = {
    "cp1252": "äöüßé àâæçéèêëîïôœùûüÿ áéíóúñüºª àèéìíòóù áâãàçéêíóôõúºª àçèéíïòóúü æøåéèòô åäöéšž "
    "ðþýáéíóúæö äöõüšž",
    "cp1254": "çğ\u0131öşüâîû",
    "cp1250": "áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž ąćęłńóśźż áéíóöőúüű čćđšž ăâîşţ",
    "cp1257": "ąčęėįšųūž āčēģīķļņšūž",
}
# The share of the letters that one language must have. A table may hold a few foreign names.
_ONE_LANGUAGE = 0.95

_WORD = re.compile(rb"[@-~]{0,40}[\x80-\xff][@-~\x80-\xff]{0,80}")
_MARKS = set("\u00a0\u2018\u2019\u201c\u201d\u201e\u2013\u2014\u00b4«»°ºª€№…")
# Before a letter, these are letters of another code page.
_SIGNS = re.compile(r"[£¥¢§©®™¼½¾²³±·•](?![^\W\d])")
_MOST_WORDS = 300
# Code pages whose shares of unusual characters differ by less than this are left to the detector.
_SLACK = 0.05


def guess_code_page(content: bytes) -> str:
    """Windows-1252 wherever it gives Western words, else the code page that fits best."""
    from charset_normalizer import from_bytes

    lines = (line for line in content.splitlines() if not line.isascii())
    words = (word for line in islice(lines, 10 * _MOST_WORDS) for word in _WORD.findall(line))
    sample = b" ".join(islice(dict.fromkeys(words), _MOST_WORDS))
    shares = {page: _unusual_share(sample, page) for page in _CODE_PAGES}
    fitting = [page for page in _CODE_PAGES if shares[page] <= min(shares.values()) + _SLACK]
    if fitting[0] == _LATIN[0]:
        return _latin_page(sample, fitting)
    if len(fitting) == 1:
        return fitting[0]
    # The detector judges no text of under a few dozen characters.
    sample = b" ".join([sample] * (1 + 200 // len(sample)))
    matches = from_bytes(sample, cp_isolation=fitting, threshold=1, preemptive_behaviour=False)
    scores = {
        page: round(match.chaos - match.coherence / 4, 1)
        for match in matches
        for page in match.could_be_from_charset
    }
    return min(fitting, key=lambda page: scores.get(page, 1))


def _latin_page(sample: bytes, fitting: list[str]) -> str:
    """Windows-1252, unless its letters belong to no one language and another code page's do."""
    fits = {}
    for page in (page for page in _ALPHABETS if page in fitting):
        text = sample.decode(page, errors="replace").replace("\u0130", "\u0131").lower()
        letters = [char for char in text if char.isalpha() and not char.isascii()]
        # Turkish read as Windows-1252 has the Icelandic letters ð, þ and ý, but no others.
        may_be_icelandic = not set("áéíóúæ").isdisjoint(letters)
        alphabets = (own for own in _ALPHABETS[page].split() if "þ" not in own or may_be_icelandic)
        covered = max(sum(char in own for char in letters) for own in alphabets)
        fits[page] = covered / max(len(letters), 1)
    best = max(fits, key=lambda page: fits[page])
    return best if fits[best] >= _ONE_LANGUAGE else _LATIN[0]


def _unusual_share(sample: bytes, page: str) -> float:
    """The share of the characters beyond ASCII that names in this code page seldom have."""
    unusual = total = 0
    text = sample.decode(page, errors="replace")
    for word in (_SIGNS.sub("", text) if page == _LATIN[0] else text).split(" "):
        own = [char for char in word if not char.isascii()]
        total += len(own)
        own = [char for char in own if char not in _MARKS or page in _EAST_ASIAN]
        if page in _EAST_ASIAN:
            unusual += sum(not _is_frequent(char, page) for char in own)
        elif _is_misspelled(word, len(own), page in _LATIN):
            unusual += len(own)
        else:
            unusual += sum(unicodedata.category(char)[0] not in "LM" for char in own)
    return unusual / max(total, 1)


def _is_frequent(char: str, page: str) -> bool:
    standard, first, end = _EAST_ASIAN[page]
    code = char.encode(standard, errors="ignore")
    is_mark = b"\xa1" <= code < b"\xa4" and unicodedata.category(char)[0] != "S"
    return first <= code < end or is_mark


def _is_misspelled(word: str, foreign: int, latin: bool) -> bool:
    """Whether a word looks wrongly decoded.

    That is so if a capital follows a small letter, if a Latin word is mostly accented letters, or
    if a word of another script has Latin letters.
    """
    letters = "".join(filter(str.isalpha, word))
    plain = sum(char.isascii() for char in letters)
    if any(a.islower() and b.isupper() and not (a + b).isascii() for a, b in pairwise(letters)):
        return True
    return foreign > 1 + 2 * plain if latin else plain > 0
