"""EEG references, each a small matrix from the recorded channels to the derived ones."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from bci_classics.data.channels import standard_name
from bci_classics.data.trials import Trials
from bci_classics.errors import UnmetNeed
from bci_classics.features import cap


@dataclass(frozen=True)
class Reference:
    matrix: np.ndarray
    """(derived channels, recorded channels)."""
    channels: tuple[str, ...]
    positions: np.ndarray

    def take(self, rows: Sequence[int] | np.ndarray) -> "Reference":
        return Reference(self.matrix[rows], tuple(self.channels[row] for row in rows), self.positions[rows])

    def pick(self, names: Sequence[str]) -> "Reference":
        """The named channels, in that order and whatever their spelling."""
        rows = {channel.lower(): row for row, channel in enumerate(self.channels)}
        wanted = [name.lower() if name.lower() in rows else standard_name(name).lower() for name in names]
        if missing := [name for name, key in zip(names, wanted, strict=True) if key not in rows]:
            raise UnmetNeed(
                f"has no channel {', '.join(missing)}; set the paper's `channels` to some of "
                + ", ".join(self.channels)
            )
        return self.take([rows[key] for key in wanted])

    def apply(self, trials: Trials) -> Trials:
        signal_uv = self.matrix.astype(np.float32) @ trials.signal_uv
        return replace(trials, signal_uv=signal_uv, channels=self.channels, positions=self.positions)

    def project(self, covariances: np.ndarray) -> np.ndarray:
        """The covariances that the derived channels would have."""
        if np.count_nonzero(self.matrix) == len(self.matrix) and (self.matrix.sum(axis=1) == 1).all():
            picked = self.matrix.argmax(axis=1)
            return covariances.take(picked, axis=-2).take(picked, axis=-1)
        return self.matrix @ covariances @ self.matrix.T


References = dict[str, Reference]


def all_references(trials: Trials) -> References:
    """Every reference that the montage allows, by name. `referential` and `graz` are always there."""
    identity = np.eye(len(trials.channels))
    recorded = Reference(identity, trials.channels, trials.positions)
    if trials.bipolar:
        return {"referential": recorded, "graz": recorded}
    nearest = cap.neighbours(trials.positions)
    bipolar = _bipolar(recorded, nearest)
    references = {
        "referential": recorded,
        "graz": _graz(recorded, bipolar),
        "car": replace(recorded, matrix=identity - 1 / len(identity)),
        "bipolar": bipolar,
        "small_laplacian": _laplacian(recorded, nearest),
        "large_laplacian": _laplacian(recorded, cap.next_nearest(nearest)),
    }
    if len(identity) > 4 and np.isfinite(trials.positions).all():
        references["weighted_laplacian"] = _weighted_laplacian(recorded)
    return {name: reference for name, reference in references.items() if reference.channels}


def _bipolar(recorded: Reference, nearest: np.ndarray) -> Reference:
    """The electrode in front minus the one behind. Border electrodes are left out."""
    front, back = nearest[:, cap.FRONT], nearest[:, cap.BACK]
    derived = replace(recorded, matrix=recorded.matrix[front] - recorded.matrix[back])
    return derived.take(np.flatnonzero((front >= 0) & (back >= 0)))


def _laplacian(recorded: Reference, around: np.ndarray) -> Reference:
    """Each electrode minus the mean of four around it. Border electrodes are left out."""
    derived = replace(recorded, matrix=recorded.matrix - recorded.matrix[around].mean(axis=1))
    return derived.take(np.flatnonzero((around >= 0).all(axis=1)))


def _weighted_laplacian(recorded: Reference) -> Reference:
    """Each electrode minus its four nearest, weighted by inverse distance (Yu's Eqs. 2 and 3)."""
    reach = np.maximum(cap.distances(recorded.positions, recorded.positions).round(6), 1e-6)
    np.fill_diagonal(reach, np.inf)
    # Ties fall by position, so that the order of the channels does not matter.
    rank = np.lexsort(np.broadcast_arrays(*recorded.positions.T, reach)).argsort(axis=1)
    weights = np.where(rank < 4, 1 / reach, 0)
    return replace(recorded, matrix=recorded.matrix - weights / weights.sum(axis=1, keepdims=True))


def _graz(recorded: Reference, bipolar: Reference) -> Reference:
    """At each site the best there is: FC3-CP3 and its like, else any bipolar pair, else the electrode."""
    sites = {
        name: (row, position)
        for reference in (recorded, bipolar)
        for name, row, position in zip(reference.channels, reference.matrix, reference.positions, strict=True)
    }
    for column in "z123456":
        pair = (f"FC{column}", f"CP{column}")
        if set(pair) <= set(recorded.channels):
            ends = recorded.pick(pair)
            sites[f"C{column}"] = (ends.matrix[0] - ends.matrix[1], ends.positions.mean(axis=0))
    rows, positions = zip(*sites.values(), strict=True)
    return Reference(np.array(rows), tuple(sites), np.array(positions))


def spell_out(reference: Reference, recorded: Sequence[str]) -> list[str]:
    """What each row is made of, such as "FC3-CP3" or "C3-neighbours"."""
    names = np.array(recorded)
    return [
        "-".join([*names[row > 0], *(names[row < 0] if np.sum(row < 0) < 2 else ["neighbours"])])
        for row in reference.matrix
    ]
