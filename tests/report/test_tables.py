import pandas as pd

from bci_classics.report.tables import number, show


def test_numbers_have_a_true_minus_and_no_negative_zero():
    assert [number(value) for value in (-1.26, -0.04, float("nan"))] == ["−1.3", "0.0", ""]


def test_a_printed_row_follows_our_row_of_the_same_subject():
    ours = pd.DataFrame(
        {"subject": ["aa", "al"], "dataset": "berlin2005", "flags": ["eyes", ""], "car": [70.0, 80]}
    )
    printed = pd.DataFrame({"subject": ["al", "aa", "ay"], "car": [87.94, 72.32, 80.13]})
    assert [
        (line.cells[0], line.cells[2], line.printed, line.flags) for line in show(ours, printed).lines
    ] == [
        ("aa", "70.0", False, "eyes"),
        ("aa", "72.3", True, ""),
        ("al", "80.0", False, ""),
        ("al", "87.9", True, ""),
        ("ay", "80.1", True, ""),
    ]
