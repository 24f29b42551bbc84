import pandas as pd
import pytest

from bci_classics.evaluation.inference.stability import is_fragile

YES, NO, OPEN = "reproduced", "contradicted", "inconclusive"


@pytest.mark.parametrize(
    ("usual", "others", "fragile"),
    [
        (YES, [("seed", OPEN), ("seed", YES), ("window", YES)], False),
        (YES, [("seed", OPEN), ("seed", OPEN)], True),
        (OPEN, [("seed", YES), ("seed", NO)], True),
        (NO, [("window", OPEN)], True),
        (OPEN, [("window", YES)], False),
        (YES, [("without_dataset", OPEN), ("cohort", "not testable")], False),
        (YES, [("without_dataset", NO)], True),
    ],
)
def test_what_makes_a_verdict_fragile(usual, others, fragile):
    rows = pd.DataFrame(others, columns=["choice", "verdict"])
    assert is_fragile(rows.assign(changed=rows["verdict"] != usual), usual) == fragile
