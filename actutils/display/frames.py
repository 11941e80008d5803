"""Show a DataFrame as a typeset table."""

import math
import re
from collections.abc import Callable, Hashable, Mapping
from numbers import Real
from typing import TYPE_CHECKING, Any

from actutils.display.arguments import true_minus
from actutils.display.markup import inline, show_html

if TYPE_CHECKING:
    import pandas as pd

Format = str | Callable[[Any], str]


def show_table(
    frame: "pd.DataFrame",
    formats: Format | Mapping[Any, Format] | None = None,
    *,
    index: bool = True,
    caption: str | None = None,
) -> None:
    """Show every row of a table, with formatted numbers and ``$`` maths in any text.

    Args:
        frame: The table. A missing value is left blank.
        formats: A format such as ``",.2f"`` or a function, for all columns or for each by name.
            A column of floats with no format shows six figures of its largest value.
        index: Whether to show the row labels.
        caption: A line above the table.
    """
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        raise ValueError(f"frame must be a DataFrame, got {frame!r}")
    if not isinstance(formats, Mapping):
        formats = {} if formats is None else dict.fromkeys(frame.columns, formats)
    if unknown := [name for name in formats if name not in frame.columns]:
        raise ValueError(f"formats names {unknown}, but the columns are {list(frame.columns)}")
    cells = [_column(name, column, formats.get(name)) for name, column in frame.items()]
    text = pd.DataFrame(dict(enumerate(cells)), index=frame.index, dtype=object)
    text.columns = frame.columns
    words = [not pd.api.types.is_numeric_dtype(kind) for kind in frame.dtypes]
    if index:
        # As columns, the row labels share one line of headings with the rest.
        levels = frame.index.to_frame(index=False)
        for position, name in enumerate(frame.index.names):
            level = levels.iloc[:, position]
            labels = [
                f"{value:.10g}" if isinstance(value, float) else str(value) for value in level
            ]
            title = "" if name is None else name
            above = ("",) * (frame.columns.nlevels - 1)
            text.insert(
                position, (*above, title) if above else title, labels, allow_duplicates=True
            )
            words.insert(position, not pd.api.types.is_numeric_dtype(level))
    markup = _table_html(text, words, frame.index.nlevels if index else 0, caption)
    show_html(markup, text.to_string(index=False))


def _column(name: Hashable, column: "pd.Series", chosen: Format | None) -> list[str]:
    if chosen is None:
        sizes = [abs(v) for v in column if isinstance(v, float) and math.isfinite(v) and v]
        decimals = max(0, 5 - math.floor(math.log10(max(sizes)) + 1e-9)) if sizes else 0
        chosen = f",.{0 if all(size.is_integer() for size in sizes) else min(decimals, 10)}f"
        column = column.map(lambda value: str(value) if isinstance(value, int) else value)
    cells = []
    for value, missing in zip(column, column.isna(), strict=True):
        try:
            if missing:
                cell = ""
            elif callable(chosen):
                cell = chosen(value)
            else:
                cell = format(value, chosen) if isinstance(value, Real) else str(value)
        except (TypeError, ValueError) as error:
            raise ValueError(f"formats[{name!r}] = {chosen!r} cannot show {value!r}") from error
        # The sign of a rounded zero is floating-point noise, and differs between machines.
        cells.append(re.sub(r"^-(?=[0.]+%?$)", "", cell))
    return cells


def _table_html(text: "pd.DataFrame", words: list[bool], labels: int, caption: str | None) -> str:
    def cell(value: Any, position: int, scope: str) -> str:
        parts = [str(part) for part in (value if isinstance(value, tuple) else [value])]
        if not words[position]:
            parts = [part if "$" in part else true_minus(part) for part in parts]
        content = "<br>".join(inline(part, "frame") for part in parts if part.strip())
        style = ' style="text-align: left"' if words[position] else ""
        if scope and content:
            return f'<th scope="{scope}"{style}>{content}</th>'
        return f"<td{style}>{content}</td>"

    head = "".join(cell(name, k, "col") for k, name in enumerate(text.columns))
    body = "".join(
        f"<tr>{''.join(cell(v, k, 'row' if k < labels else '') for k, v in enumerate(row))}</tr>\n"
        for row in text.itertuples(index=False, name=None)
    )
    title = f"<caption><div>{inline(caption, 'caption')}</div></caption>" if caption else ""
    return (
        f'<div class="au-table"><table class="dataframe">{title}\n'
        f"<thead><tr>{head}</tr></thead>\n<tbody>\n{body}</tbody></table></div>"
    )
