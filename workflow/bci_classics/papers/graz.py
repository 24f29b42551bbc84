"""The few bipolar channels that the Graz papers record."""

from bci_classics.data.trials import Trials
from bci_classics.features.references import References, spell_out
from bci_classics.papers.keys import Derivation


def graz_channels(
    trials: Trials, references: References, channels: tuple[str, ...], derivation: Derivation
) -> tuple[Trials, tuple[str, ...]]:
    """The trials on these channels alone, and a note on how the channels were made."""
    chosen = references["graz" if derivation == "bipolar" else "referential"].pick(channels)
    if trials.bipolar:
        return chosen.apply(trials), ()
    made_of = spell_out(chosen, trials.channels)
    note = f"Channels: {', '.join(made_of)}."
    if derivation == "bipolar" and not (chosen.matrix < 0).any(axis=1).all():
        note += " An electrode without neighbours in front and behind is taken as recorded."
    return chosen.apply(trials), (note,)
