"""What the simulator planted in a subject, in words, to stand beside what was found."""

from bci_classics.data.simulator.planted import planted_truth


def planted(subject_id: str) -> str:
    truth = planted_truth(subject_id)
    if truth.artefact:
        return f"No imagery, but a {truth.artefact} artefact that follows the class."
    if not truth.erd_depth:
        return "No effect."
    sites = "; ".join(
        f"{source.site} {', '.join(f'{low}-{high}' for low, high in source.bands_hz)} Hz"
        for source in truth.sources[:2]
    )
    return f"A hand weakens the opposite side by {truth.erd_depth:.0%}: {sites}."
