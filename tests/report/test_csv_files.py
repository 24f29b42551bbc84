import csv

import pandas as pd
from hypothesis import example, given
from hypothesis import strategies as st

from bci_classics.report.csv_files import read_table, write_table

TEXTS = st.lists(st.text("'=+-@\t\n\",07aNé ", max_size=5), min_size=1, max_size=5)


@given(names=TEXTS)
@example(names=["007", "NA", "nan", "=1+1", "'=1+1", "-1", "True", "1e3"])
def test_any_name_reads_back_and_none_is_a_formula(tmp_path_factory, names):
    path = tmp_path_factory.mktemp("csv") / "table.csv"
    write_table(pd.DataFrame({"subject": names, "effect": -1.5}), path)
    assert read_table(path).to_dict("list") == {"subject": names, "effect": [-1.5] * len(names)}
    with path.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    assert not [row for row in rows if row["subject"].startswith(("=", "+", "-", "@", "\t"))]
    assert {row["effect"] for row in rows} == {"-1.5"}
