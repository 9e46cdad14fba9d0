"""Questions about a day's tables. All are asked at once, with an answer that can be pasted."""

import re
import shlex
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from cvrp.errors import InputError

Read = TypeVar("Read")
_OTHER_KEY = re.compile(r"(\w+)=(.*)", re.DOTALL)


class Question(NamedTuple):
    """What is uncertain, and its likeliest answer.

    ``answer`` is a part of ``columns=``, or another key with its value, such as ``date=all``.
    ``harmless`` is an answer that restricts nothing, if ``answer`` would. It is used to show and
    check a stored run that has no answer.
    """

    text: str
    answer: str
    harmless: str = ""


class OpenQuestionsError(InputError):
    """Reading has stopped at these questions, and can go on once they are answered."""

    def __init__(self, *questions: Question) -> None:
        super().__init__("\n".join(question.text for question in questions))
        self.questions = questions


def read_with_answers(
    read: Callable[[dict[str, str]], Read], columns: str | None, is_accepted: bool
) -> Read:
    """Call ``read`` with the keys that answer its questions so far, until it has no more.

    If it had any, they are raised as one error, unless ``is_accepted``. So the answer in that error
    has been tried. ``columns`` is the user's own value of that key.
    """
    asked, keys, fault = list[Question](), dict[str, str](), ""
    while True:
        try:
            found = read(keys)
        except OpenQuestionsError as error:
            if not (new := [own for own in error.questions if own not in asked]):
                break
            asked += new
            keys = _keys([(own.harmless * is_accepted) or own.answer for own in asked], columns)
        except InputError as error:
            if not asked:
                raise
            fault = str(error)
            break
        else:
            if is_accepted or not asked:
                return found
            break
    raise InputError(_message(asked, keys, fault))


def _keys(answers: Sequence[str], columns: str | None) -> dict[str, str]:
    parts = [own for own in answers if not _OTHER_KEY.fullmatch(own)]
    keys = {"columns": ",".join(dict.fromkeys(filter(None, [columns, *parts])))} if parts else {}
    return keys | {found[1]: found[2] for own in answers if (found := _OTHER_KEY.fullmatch(own))}


def _message(asked: Sequence[Question], keys: dict[str, str], fault: str) -> str:
    texts = [*dict.fromkeys(question.text for question in asked), *filter(None, [fault])]
    lines = texts if len(texts) == 1 else [f"{len(texts)} things to settle"]
    lines = lines + [f"- {text}" for text in texts] * (len(texts) > 1)
    if "other:" in keys.get("columns", ""):
        lines.append("With other:, the plan ignores a column and any limit that it states.")
    pasted = " ".join(_quoted(f"{key}={value}") for key, value in keys.items())
    return "\n".join([*lines, "Check this likeliest answer, and add it to the command:", pasted])


def _quoted(word: str) -> str:
    return f'"{word}"' if "'" in word and not re.search(r'["$`\\!]', word) else shlex.quote(word)
