import numpy as np
import pytest

from bci_classics.errors import UnmetNeed
from bci_classics.evaluation.task import HANDS, Task, choose_classes, imagery, require_window
from tests.features.builders import noise_trials


def with_classes(**counts):
    labels = np.random.default_rng(0).permutation(np.repeat(list(counts), list(counts.values())))
    return noise_trials(len(labels), labels=labels)


def test_the_first_usual_pair_with_ten_trials_each_is_taken_in_the_papers_order():
    trials = with_classes(both_hands=9, right_hand=10, feet=12, tongue=30)
    chosen, classes = choose_classes(trials, None, [("both_hands", "feet"), ("right_hand", "feet")])
    assert classes == ("right_hand", "feet")
    task = Task.of(chosen, classes)
    assert chosen.cues[task.labels == 0].tolist() == trials.cues[trials.labels == "right_hand"].tolist()
    assert chosen.cues[task.labels == 1].tolist() == trials.cues[trials.labels == "feet"].tolist()


def test_configured_classes_win_and_never_fall_back_on_the_usual_ones():
    trials = with_classes(left_hand=10, right_hand=10, feet=10)
    assert choose_classes(trials, ("feet", "left_hand"), [HANDS])[1] == ("feet", "left_hand")
    with pytest.raises(UnmetNeed, match="10 trials each of feet, tongue"):
        choose_classes(trials, ("feet", "tongue"), [HANDS])


def test_own_class_names_are_taken_only_where_they_leave_no_choice():
    assert choose_classes(with_classes(grasp=10, rest=10), None, [HANDS])[1] == ("grasp", "rest")
    with pytest.raises(UnmetNeed, match=r"has grasp \(10\), pinch \(10\), rest \(10\).*`classes`"):
        choose_classes(with_classes(grasp=10, rest=10, pinch=10), None, [HANDS])


def test_other_standard_classes_do_not_stand_in_for_the_papers():
    with pytest.raises(UnmetNeed, match="left_hand, right_hand"):
        choose_classes(with_classes(feet=10, tongue=10), None, [HANDS])


def test_executed_movements_count_only_where_nothing_was_imagined():
    mixed = noise_trials(6, executed=np.arange(6) < 4)
    assert imagery(mixed).cues.tolist() == mixed.cues[4:].tolist()
    assert len(imagery(mixed.take(mixed.executed))) == 4


@pytest.mark.parametrize("window_s", [(-2.1, 0), (2, 3.1)])
def test_a_window_may_fill_the_trial_and_no_more(window_s):
    require_window(noise_trials(2), (-2, 3))
    with pytest.raises(UnmetNeed, match=r"reach from -2 to 3 s.*`window`"):
        require_window(noise_trials(2), window_s)
