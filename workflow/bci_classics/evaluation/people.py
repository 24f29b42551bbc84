"""Which subjects are the same person, who then counts once towards a verdict."""

from collections.abc import Iterable, Mapping


def people(marks: Mapping[str, Iterable[str]]) -> dict[str, str]:
    """For each subject, the first one that shares a mark with it, directly or through others.

    A mark is a recording's fingerprint, or the `person` that the config names.
    """
    order = {subject: number for number, subject in enumerate(marks)}
    leader = {subject: subject for subject in marks}

    def first(subject: str) -> str:
        while leader[subject] != subject:
            subject = leader[subject]
        return subject

    owner: dict[str, str] = {}
    for subject, own in marks.items():
        for mark in own:
            earlier, later = sorted(
                (first(owner.setdefault(mark, subject)), first(subject)), key=order.__getitem__
            )
            leader[later] = earlier
    return {subject: first(subject) for subject in marks}
