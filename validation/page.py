"""The generated parts of docs/validation.md, each between `<!-- name -->` and `<!-- /name -->`."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from sparflow.errors import InputError
from sparflow.render.wording import number_text
from sparflow.storage.atomic import write_text

PAGE = Path(__file__).parents[1] / "docs/validation.md"
MISSED = "**missed**"
KNOWN_MISS = "**missed, as explained below**"
"""A shortfall that the page explains. It fails a run only if it grows."""


def replace_part(page: Path, name: str, text: str) -> None:
    opening, closing = f"<!-- {name} -->", f"<!-- /{name} -->"
    before, _, rest = page.read_text(encoding="utf-8").partition(opening)
    _, found, after = rest.partition(closing)
    if not found:
        raise InputError(f"{page} has no part from {opening} to {closing}. Add these two lines.")
    write_text(page, f"{before}{opening}\n\n{text}\n\n{closing}{after}")


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    head, *body = (f"| {' | '.join(map(str, cells))} |" for cells in (header, *rows))
    return "\n".join([head, "|---" * len(header) + "|", *body])


def percent(share: float, decimals: int = 1) -> str:
    return f"{number_text(100 * share, decimals)}%"


def verdict(met: bool) -> str:
    return "met" if met else MISSED
