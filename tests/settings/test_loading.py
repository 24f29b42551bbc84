import json

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from pydantic import PositiveInt

from bci_classics.errors import InputError
from bci_classics.settings.base import Model, Window
from bci_classics.settings.loading import load_study, paper_settings
from bci_classics.text import marker_name

CLEAN = """\
study: my-lab
subjects:
  - id: P01
    events: {T1: left_hand, 769: right_hand}
    recordings:
      - path: P01/day1.edf
        feedback: true
        task: executed
  - dataset: physionet
    ids: [S007]
papers:
  lugger1998:
    window: [1.0, 2.5]
"""


class Paper(Model):
    window: Window = (0.25, 1.25)
    repeats: PositiveInt = 10


@pytest.fixture(scope="module")
def load(tmp_path_factory):
    folder = tmp_path_factory.mktemp("config")

    def write_and_load(*texts, **overrides):
        files = [folder / name for name in ("lab.yaml", "more.yaml")[: len(texts)]]
        for file, text in zip(files, texts, strict=True):
            file.write_bytes(text if isinstance(text, bytes) else text.encode())
        return load_study(files, overrides, {"lugger1998": Paper})

    return write_and_load


def changed(old, new):
    assert old in CLEAN
    return CLEAN.replace(old, new)


def test_the_clean_file_means_what_it_says(load):
    study = load(CLEAN)
    own, public = study.subjects
    assert own.events == {"T1": "left_hand", "769": "right_hand"}
    assert (own.recordings[0].feedback, public.ids) == (True, ("S007",))
    assert study.papers == {"lugger1998": {"window": [1.0, 2.5]}}


@pytest.mark.parametrize(
    "text",
    [
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        f"# Müller\n{CLEAN}".encode("cp1252"),
        changed("\n", "\r\n"),
        changed("  ", "\t"),
        changed(": ", ":\t"),
        changed(" ", "\u00a0"),
        changed("769:", '"769":'),
        changed("769:", "769.0:"),
        changed("T1: left_hand", "\u201cT1\u201d: \u2018left_hand\u2019, T0: "),
        changed("subjects", "Subjects").replace("lugger", "Lugger").replace("window", "WINDOW"),
        changed("executed", "Executed").replace("physionet", "PhysioNet"),
        changed("true", "Yes"),
        changed("[1.0, 2.5]", "[1, '2.5']"),
        changed("[S007]", "S007"),
        changed("feedback: true", "<<: {feedback: true, task: imagined}"),
        f"---\n{CLEAN}artefacts:\n---\n",
        json.dumps(yaml.safe_load(CLEAN), indent="\t"),
    ],
    ids=lambda text: "",
)
def test_a_retyped_file_gives_the_clean_result(load, text):
    assert load(text) == load(CLEAN)


@pytest.mark.parametrize(
    "typed", ["007", "no", "On", "1.10", "1e3", "1_000", "0x1F", "2024-01-05", "12", "Zoë 2"]
)
def test_an_id_and_a_marker_stay_as_they_were_typed(load, typed):
    subject = load(changed("id: P01", f"id: {typed}").replace("T1", typed)).subjects[0]
    assert subject.id == typed
    assert typed in subject.events


@pytest.mark.parametrize("typed", [r"C:\new\trial1.edf", r'"C:\new\trial1.edf"', r'"C:\\new\\trial1.edf"'])
def test_backslashes_in_a_path_stay(load, typed):
    assert load(changed("P01/day1.edf", typed)).subjects[0].recordings[0].path == r"C:\new\trial1.edf"


def test_a_recording_may_be_its_path_alone(load):
    study = load("study: a\nsubjects:\n- {id: b, recordings: [c.edf, d.edf]}")
    assert [each.path for each in study.subjects[0].recordings] == ["c.edf", "d.edf"]


@given(st.text(min_size=1).filter(lambda text: text.isprintable() and "\\" not in text and marker_name(text)))
def test_a_marker_survives_being_written_by_a_program(load, marker):
    config = yaml.safe_load(CLEAN)
    config["subjects"][0]["events"] = {marker: "feet"}
    for text in (yaml.safe_dump(config), json.dumps(config)):
        assert load(text).subjects[0].events == {marker_name(marker): "feet"}


@given(st.integers(0, len(CLEAN)), st.text("\t\n :-[]{}&*!\"'\\#?|>%,\x07a1", max_size=4), st.integers(0, 9))
def test_any_slip_of_the_keys_gives_a_study_or_a_message_with_the_file(load, place, typed, n_deleted):
    try:
        load(CLEAN[:place] + typed + CLEAN[place + n_deleted :])
    except InputError as error:
        assert "lab.yaml" in str(error)


def test_mappings_merge_lists_replace_and_the_command_line_comes_last(load):
    more = "Seed: 1\nsubjects: [{dataset: graz2003}]\npapers: {lugger1998: {repeats: 2}}"
    study = load(CLEAN, more, seed="7", papers={"lugger1998": {"repeats": "3"}})
    assert (study.seed, [entry.dataset for entry in study.subjects]) == (7, ["graz2003"])
    assert study.papers == {"lugger1998": {"window": [1.0, 2.5], "repeats": 3}}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            changed("feedback", "fedback"),
            r'line 7: subjects\[1\]\.recordings\[1\]\.fedback: .*mean "feedback"',
        ),
        (changed("dataset", "datset"), r'line 9: .*Did you mean "dataset"'),
        (
            changed("lugger1998", "lugger98"),
            r'line 12: papers\.lugger98: unknown paper\. Did you mean "lugger1998"',
        ),
        (changed("window", "windwo"), r'line 13: .*Did you mean "window"'),
        (changed("ids: [S007]", "papers: {lugger1998: {repeats: 0}}"), r"line 10: .*greater than 0"),
        (changed("[1.0, 2.5]", "[1,0, 2,5]"), "line 13: .*decimals with a point"),
        (changed("[1.0, 2.5]", "[2, 1]"), "line 13: .*start below the end"),
        (changed("feedback: true", "rate: 250,5"), "line 7: .*has a comma"),
        (changed("feedback: true", "rate: 250 Hz"), "line 7: .*number, without a unit"),
        (changed("feedback: true", "unit: mA"), "line 7: .*not a unit of voltage"),
        (
            changed("feedback: true", "axes: [samples, trials]"),
            "line 7: .*`channels` and `samples` once each",
        ),
        (changed("feedback: true", "labels_for: 783"), "line 7: .*needs a `labels_file`"),
        (changed("id: P01", "id:"), r"line 3: subjects\[1\]\.id: it is empty"),
        (changed("study: my-lab\n", ""), "study: it is missing"),
        (CLEAN + "study: other", 'line 14: "study" is given twice, first on line 1'),
        (CLEAN + "Study: other", "line 14: Study: it is given twice"),
        (changed("T1", "769.0"), "line 4: .*marker is given twice"),
        (changed("T1", "go,1"), "line 4: .*quote a name with a comma"),
        (changed("T1: ", "T1:"), "line 4: .*space after each colon"),
        (changed("left_hand", "").replace("right_hand", ""), "line 4: .*no marker has a class"),
        (changed("  lugger", "\tlugger"), "line 12: it is indented with a tab"),
        (changed("[S007]", "[S007"), "line 10: this is not valid YAML"),
        (changed("P01/day1.edf", "*.edf"), r"(?s)line 6: .*Quote a value that starts with \*"),
        (changed("day1", "día1").encode("cp1252"), "line 6: .*legacy code page.*Save it as UTF-8"),
        (changed("my-lab", "!!python/object/apply:os.getcwd []"), "line 1: .*Tags are not read"),
        (f"{CLEAN}---\nseed: 1", "several documents"),
        ("# nothing\n", "holds no settings"),
        (bytes(range(256)), "not a text file"),
        ("#" * 1_000_001, "over the limit"),
        ("a: " + "[" * 100_000, "nested more than 20"),
        ("a: &a [*a]", "nested more than 20"),
        (
            "".join(f"k{n}: &k{n} [{f'*k{n - 1},' * 9 if n else 'x'}]\n" for n in range(12)),
            "Use fewer aliases",
        ),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) and "\n" not in value else "",
)
def test_a_fault_is_named_with_its_file_and_line(load, text, message):
    with pytest.raises(InputError, match=message) as caught:
        load(text)
    assert "lab.yaml" in str(caught.value)
    assert str(caught.value).count("lab.yaml") == 1


def test_a_fault_is_blamed_on_the_source_that_set_the_value(load):
    with pytest.raises(InputError, match=r"more\.yaml, line 2: seed"):
        load(CLEAN + "seed: 1", "\nseed: x")
    with pytest.raises(InputError, match=r"^--config: seed"):
        load(CLEAN + "seed: 1", seed=-1)


@pytest.mark.parametrize("key", ["study: my-lab", "id: P01"])
@pytest.mark.parametrize("name", ["../up", "a/b", "a\\\\b", "..", "{x}", "a\x1bb", " ", "x" * 101, "-rf"])
def test_a_name_that_is_unsafe_as_a_folder_is_refused(load, key, name):
    with pytest.raises(InputError, match=r"names a folder|give a name of"):
        load(changed(key, f"{key.split()[0]} {json.dumps(name, ensure_ascii=True)}"))


def test_the_reference_results_cannot_be_overwritten(load):
    with pytest.raises(InputError, match="published results"):
        load(CLEAN, study="Reference")


def test_a_missing_config_is_named(tmp_path):
    with pytest.raises(InputError, match=r"gone\.yaml: the config cannot be read"):
        load_study([tmp_path / "gone.yaml"], {}, {})


def test_later_layers_of_a_paper_s_settings_win_key_by_key():
    assert paper_settings(Paper, {"window": [0, 1], "repeats": 2}, {"repeats": 3}) == Paper(
        window=(0, 1), repeats=3
    )
    with pytest.raises(InputError, match='repeats: it is "many"'):
        paper_settings(Paper, {"repeats": "many"})
