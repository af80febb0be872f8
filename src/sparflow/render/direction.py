"""Keeps English text in order around names that are written from right to left."""

import re

LEFT_TO_RIGHT = "\N{LEFT-TO-RIGHT MARK}"
_LETTERS = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"  # Hebrew, Arabic and their neighbours.
_NAME = re.compile(rf"[{_LETTERS}](?:[ _/\-\N{{ZERO WIDTH NON-JOINER}}]*[{_LETTERS}\d])*")


def has_right_to_left(text: str) -> bool:
    return bool(_NAME.search(text))


def left_to_right(text: str) -> str:
    """`text` with an invisible mark on each side of such a name. A name alone needs none.

    Unmarked, the signs and numbers beside the name run leftwards too: A − B reads as B − A.
    """
    return (
        text if _NAME.fullmatch(text) else _NAME.sub(rf"{LEFT_TO_RIGHT}\g<0>{LEFT_TO_RIGHT}", text)
    )
