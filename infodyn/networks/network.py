"""`ReactionNetwork`: a validated model, its generator, and the information between its species."""

import math
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from numbers import Integral
from types import MappingProxyType, SimpleNamespace
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from infodyn.blas_threads import one_blas_thread
from infodyn.circuit import checked
from infodyn.circuit.checked.arguments import OneCircuit, Vector, float_or_array
from infodyn.circuit.errors import InputError, UndefinedError
from infodyn.circuit.network import JUMPS, Floats
from infodyn.circuit.validation import (
    MAX_START_SUM_ERROR,
    as_delays,
    as_floats,
    as_number,
    as_whole_number,
    brief,
)

if TYPE_CHECKING:
    from scipy.sparse import csc_array

Reaction = tuple[Mapping[str, int], Callable[[Any], ArrayLike]]
Names = str | Sequence[str]

MAX_STATES = 50_000
# Of the joint distributions at all times together, and of the solutions for all inputs together.
_MAX_VALUES = 50_000_000
_TRUNCATION_TOLERANCE = 1e-6
# A product's maximum count leaves out this much of a Poisson distribution.
_POISSON_TAIL = 1e-15


class ReactionNetwork:
    """Species with bounded counts, and the reactions that change them. It is immutable.

    Parameters
    ----------
    species : mapping of str to int
        Each species' maximum count. There may be 50,000 states in all.
    reactions : iterable of (mapping of str to int, callable)
        A change of the counts, and its propensity. That gets all states at once, with an array for
        each species, as in ``lambda s: 2 * s.n``. A reaction that would pass a maximum, or 0, does
        not fire; a `UserWarning` names the species if that could matter at 1e-6.
    p0 : array_like with an axis for each species, optional
        The probabilities at time 0. The default is the stationary state.

    Raises
    ------
    InputError
        If a name is unknown, a propensity is negative or not finite, or there are too many states.

    Examples
    --------
    >>> network = infodyn.ReactionNetwork(
    ...     {"z": 1, "n": 50},
    ...     [
    ...         ({"z": +1}, lambda s: 0.2 * (1 - s.z)),
    ...         ({"z": -1}, lambda s: 0.2 * s.z),
    ...         ({"n": +1}, lambda s: 10 * s.z),
    ...         ({"n": -1}, lambda s: s.n),
    ...     ],
    ... )
    >>> network, round(network.relaxation_rate, 3)
    (<ReactionNetwork of z and n: 102 states>, 0.4)
    """

    def __init__(
        self, species: Mapping[str, int], reactions: Iterable[Reaction], p0: ArrayLike | None = None
    ) -> None:
        self._species = _parse_species(species)
        self._shape = tuple(most + 1 for most in self._species.values())
        self._reactions = _evaluate_reactions(self._species, reactions)
        self._p0 = None if p0 is None else _parse_start(p0, self._shape)
        # Species that only read a network keep its modes, and add ones that decay at known rates.
        self._base: ReactionNetwork | None = None
        self._added_rate = math.inf
        self._circuit: Floats | None = None

    def __repr__(self) -> str:
        *others, last = self._species
        names = " and ".join(filter(None, [", ".join(others), last]))
        return f"<ReactionNetwork of {names}: {math.prod(self._shape):,} states>"

    @classmethod
    def from_circuit(
        cls, rates: OneCircuit | Vector, p0: ArrayLike | None = None
    ) -> "ReactionNetwork":
        """Return a four-state circuit as the species z and x. `p0` is as for `information`.

        Examples
        --------
        >>> gene = infodyn.ReactionNetwork.from_circuit(infodyn.hull("C").at(1).rates)
        >>> round(gene.rescaled_information(1, output="x"), 3)
        0.395
        """
        circuit = checked.one_circuit(rates)

        def reaction(source: int, target: int, name: str, rate: float) -> Reaction:
            change = {name: 1 if target > source else -1}
            return change, lambda s: rate * (2 * s.x + s.z == source)

        reactions = [
            reaction(jump.source, jump.target, jump.variable, rate)
            for jump, rate in zip(JUMPS, circuit.tolist(), strict=True)
        ]
        start = None if p0 is None else checked.one_start(p0).reshape(2, 2).T
        network = cls({"z": 1, "x": 1}, reactions, start)
        network._circuit = circuit
        return network

    def with_product(
        self,
        name: str,
        made_by: str,
        copies: float,
        lifetime: float,
        when: Literal["on", "off"] = "on",
    ) -> "ReactionNetwork":
        """Add a product that decays after `lifetime` on average, and does not act on the rest.

        Each `made_by` makes it at the rate `copies` / `lifetime`; with ``when="off"``, it is made
        at that rate while there is none. From a given `p0` it starts at the Poisson law of that
        rate.

        Examples
        --------
        >>> gene = infodyn.ReactionNetwork.from_circuit(infodyn.hull("C").at(1).rates)
        >>> network = gene.with_product("n", made_by="x", copies=10, lifetime=1)
        >>> round(network.information(1.7, output="n"), 3)
        0.52
        """
        from scipy.special import gammaln, pdtrc, xlogy

        if not (isinstance(when, str) and when in ("on", "off")):
            raise InputError("when", f'when must be "on" or "off", not {brief(when)}.')
        maker = self._counts("made_by", made_by)
        decay = 1 / as_number("lifetime", lifetime, 1e-150, 1e150)
        means = as_number("copies", copies, 0, MAX_STATES) * (maker if when == "on" else maker == 0)
        counts = np.arange(int(min(means.max() + 10 * math.sqrt(means.max()) + 25, 2 * MAX_STATES)))
        counts = counts[: np.count_nonzero(pdtrc(counts, means.max()) > _POISSON_TAIL) + 1]

        def start() -> Floats:
            return np.asarray(np.exp(xlogy(counts, means) - means - gammaln(counts + 1)))

        births, deaths = means * decay, decay * counts.astype(np.float64)
        return self._extend(name, len(counts) - 1, (births, deaths), start, decay)

    def with_relay(self, name: str, follows: str, rate: float) -> "ReactionNetwork":
        """Add a switch that flips at `rate` whenever it differs from the switch that it `follows`.

        From a given `p0` it starts equal to that.

        Examples
        --------
        >>> gene = infodyn.ReactionNetwork.from_circuit(infodyn.hull("C").at(1).rates)
        >>> round(gene.with_relay("y", follows="x", rate=1).rescaled_information(1, output="y"), 3)
        0.405
        """
        leader, own = self._counts("follows", follows), np.arange(2)
        if self._species[follows] != 1:
            raise InputError("follows", f"A relay follows a switch, but {follows} is not 0 or 1.")
        flips = as_number("rate", rate, 0, 1e150) * (leader != own)
        return self._extend(name, 1, (flips * (1 - own), flips * own), lambda: leader == own, rate)

    @property
    def species(self) -> Mapping[str, int]:
        """Each species' maximum count, in the order of the axes."""
        return MappingProxyType(self._species)

    @property
    def generator(self) -> "csc_array":
        """The sparse L of dp/dt = −L p. States are in the order of ``stationary.ravel()``."""
        return self._operators[0].copy()

    @property
    def stationary(self) -> Floats:
        """The stationary probabilities, with an axis for each species."""
        self._warn_of_truncation(self._stationary_truncation())
        return self._stationary.reshape(self._shape).copy()

    @property
    def relaxation_rate(self) -> float:
        """λ, the second smallest real part of L's eigenvalues."""
        self._warn_of_truncation(self._stationary_truncation())
        return self._relaxation_rate

    def joint_distribution(self, t: ArrayLike, output: Names, input: Names = "z") -> Floats:
        """Return p(output at t, input at 0). Its axes are those of `t`, the outputs and the inputs.

        Examples
        --------
        >>> gene = infodyn.ReactionNetwork.from_circuit(infodyn.hull("C").at(1).rates)
        >>> gene.joint_distribution([1, 2, 3], output=["x", "z"]).shape
        (3, 2, 2, 2)
        """
        times = as_delays("t", t)
        outputs, output_shape = self._marginal_index("output", output)
        inputs, input_shape = self._marginal_index("input", input)
        joint, leaked = self._solve(times, outputs, inputs)
        self._warn_of_truncation(leaked)
        return joint.reshape(*times.shape, *output_shape, *input_shape)

    def information(self, t: ArrayLike, output: Names, input: Names = "z") -> float | Floats:
        """Return I[output at t; input at 0] in bits. Each may be one species or several.

        Examples
        --------
        >>> gene = infodyn.ReactionNetwork.from_circuit(infodyn.hull("C").at(1).rates)
        >>> gene.information([0, 1], output="z").round(2)
        array([1.  , 0.42])
        """
        from scipy.special import entr

        times = as_delays("t", t)
        outputs, inputs = (
            self._marginal_index("output", output),
            self._marginal_index("input", input),
        )
        joint, leaked = self._solve(times, outputs[0], inputs[0])
        self._warn_of_truncation(leaked)
        nats = sum(entr(joint.sum(axis=axis)).sum(axis=1) for axis in (1, 2))
        nats -= entr(joint).sum(axis=(1, 2))
        return float_or_array(np.maximum(nats, 0).reshape(times.shape) / math.log(2))

    def rescaled_information(
        self, tau: ArrayLike, output: Names, input: Names = "z"
    ) -> float | Floats:
        """Return the information at t = τ/λ, with this network's own λ.

        Examples
        --------
        >>> gene = infodyn.ReactionNetwork.from_circuit(infodyn.hull("C").at(1).rates)
        >>> gene.rescaled_information([1, 2], output="x").round(3)
        array([0.395, 0.133])
        """
        return self.information(as_delays("tau", tau) / self._relaxation_rate, output, input)

    def _axis(self, field: str, name: object) -> int:
        if not isinstance(name, str) or name not in self._species:
            raise _unknown_species_error(field, name, self._species)
        return list(self._species).index(name)

    def _counts(self, field: str, name: str) -> np.ndarray:
        """Return a species' counts along its own axis, with one more axis for a new species."""
        return np.indices((*self._shape, 1), sparse=True)[self._axis(field, name)]

    def _extend(
        self,
        name: str,
        most: int,
        propensities: tuple[Floats, Floats],
        start: Callable[[], Floats],
        decay: float,
    ) -> "ReactionNetwork":
        """Add a species with one reaction up and one down, and a law of its start in each state."""
        if isinstance(name, str) and name in self._species:
            raise InputError("name", f"There is a species {name!r} already; use another name.")
        reactions = [(change, rates[..., None]) for change, rates in self._reactions]
        reactions += zip(({name: 1}, {name: -1}), propensities, strict=True)
        network = ReactionNetwork(self._species | {name: most}, [])
        network._reactions = reactions
        if self._p0 is not None:
            network._p0 = _parse_start(self._p0[..., None] * start(), network._shape)
        network._base, network._added_rate = self._base or self, min(self._added_rate, decay)
        return network

    def _marginal_index(self, field: str, names: Names) -> tuple[np.ndarray, list[int]]:
        """Return each state's place among the combinations of some species, and their shape."""
        listed = list(names) if isinstance(names, list | tuple) else [names]
        axes = [self._axis(field, name) for name in listed]
        if not axes or len(set(axes)) < len(axes):
            raise InputError(field, f"{field} must name species, each once, not {brief(names)}.")
        counts, shape = np.indices(self._shape, sparse=True), [self._shape[at] for at in axes]
        index = np.ravel_multi_index([counts[axis] for axis in axes], shape)
        return np.broadcast_to(index, self._shape).ravel(), shape

    @cached_property
    def _operators(self) -> "tuple[csc_array, Floats]":
        """The generator, and the propensities that are blocked, at [species, state]."""
        from scipy.sparse import csc_array

        counts = np.indices(self._shape).reshape(len(self._shape), -1)
        size, maxima = counts.shape[1], np.array(self._shape)[:, None] - 1
        states, blocked, exits = np.arange(size), np.zeros(counts.shape), np.zeros(size)
        entries = [(exits, states, states)]
        for change, propensity in self._reactions:
            rates = np.broadcast_to(propensity, self._shape).ravel()
            after = counts + np.array([change.get(name, 0) for name in self._species])[:, None]
            is_outside = (after < 0) | (after > maxima)
            blocked += is_outside * rates
            sources = np.flatnonzero((rates > 0) & ~is_outside.any(axis=0) & any(change.values()))
            exits[sources] += rates[sources]
            targets = np.ravel_multi_index(after[:, sources], self._shape)
            entries.append((-rates[sources], targets, sources))
        values, rows, columns = map(np.concatenate, zip(*entries, strict=True))
        return csc_array((values, (rows, columns)), shape=(size, size)), blocked

    @cached_property
    @one_blas_thread()
    def _stationary(self) -> Floats:
        from infodyn.networks import solver

        return solver.stationary_distribution(self._operators[0])

    @cached_property
    @one_blas_thread()
    def _relaxation_rate(self) -> float:
        from infodyn.networks import solver

        solver.closed_class(self._operators[0])
        if self._base is not None and self._added_rate > 0:
            return min(self._base._relaxation_rate, self._added_rate)
        if self._circuit is not None:  # An eigensolver loses half its digits at an optimum.
            return float(checked.relaxation_rate(self._circuit))
        if not (rate := solver.relaxation_rate(self._operators[0])) > 0:
            raise UndefinedError("The network relaxes too slowly for λ to be told from 0.")
        return rate

    def _stationary_truncation(self) -> Floats:
        """Return, by species, the probability that the next reaction is one that it blocks."""
        generator, blocked = self._operators
        total = generator.diagonal() + blocked.sum(axis=0)
        return np.asarray(blocked @ (self._stationary / np.where(total > 0, total, 1)))

    @one_blas_thread()
    def _solve(
        self, times: Floats, outputs: np.ndarray, inputs: np.ndarray
    ) -> tuple[Floats, Floats]:
        """Return the joint law at [time, output, input], and by species how much was blocked."""
        from scipy import sparse

        from infodyn.networks import solver

        (generator, blocked), size = self._operators, len(inputs)
        shape = times.size, outputs.max() + 1, inputs.max() + 1
        if max(math.prod(shape), size * shape[2]) > _MAX_VALUES:
            message = "The joint distribution is too large. Ask for fewer times or fewer inputs."
            raise InputError("input", message)
        p0 = self._stationary if self._p0 is None else self._p0.ravel()
        present, column = np.unique(inputs[p0 > 0], return_inverse=True)
        start = np.zeros((size + len(blocked), len(present)))
        start[np.flatnonzero(p0 > 0), column] = p0[p0 > 0]
        # A further row for each species integrates the flux that its bounds block.
        matrix = sparse.vstack([generator, sparse.csc_array(-blocked)], format="csc")
        matrix = sparse.hstack([matrix, sparse.csc_array((len(start), len(blocked)))], format="csc")
        distinct, place = np.unique(times.ravel(), return_inverse=True)
        joint, solution = np.zeros((len(distinct), *shape[1:])), start
        radians = solver.frequency_bound((self._base or self)._operators[0])
        for at, solution in enumerate(solver.propagate(matrix, size, start, distinct, radians)):
            for case, own in zip(present, solution[:size].T, strict=True):
                joint[at, :, case] = np.bincount(outputs, own, shape[1])
        leaked = solution[size:].sum(axis=1)
        if self._p0 is None:
            leaked += self._stationary_truncation()
        return joint[place], leaked

    def _warn_of_truncation(self, leaked: Floats) -> None:
        for (name, most), share in zip(self._species.items(), leaked.tolist(), strict=True):
            if share > _TRUNCATION_TOLERANCE:
                warnings.warn(
                    f"Reactions are blocked at the bounds of {name!r}, 0 and {most}, with a "
                    f"probability of up to {min(share, 1):.1g}. Raise its maximum count, or make "
                    "their propensities 0 there.",
                    stacklevel=3,
                )


def _parse_species(species: Mapping[str, int]) -> dict[str, int]:
    if not isinstance(species, Mapping) or not species:
        raise InputError("species", f"species must be like {{'z': 1}}, not {brief(species)}.")
    for name in species:
        if not (isinstance(name, str) and name.isidentifier()):
            raise InputError("species", f"{brief(name)} is no name for a species; use one like n.")
    maxima = {
        name: as_whole_number(f"The maximum count of {name}", most, 0)
        for name, most in species.items()
    }
    if (states := math.prod(most + 1 for most in maxima.values())) > MAX_STATES:
        count = f"{states:,}" if states < 1e18 else "over 1e18"
        message = f"The network has {count} states, and the limit is {MAX_STATES:,}."
        raise InputError("species", f"{message} Lower a maximum count, or leave a species out.")
    return maxima


def _evaluate_reactions(
    species: dict[str, int], reactions: Iterable[Reaction]
) -> list[tuple[dict[str, int], Floats]]:
    """Return each change, with its propensity in every state."""
    if not isinstance(reactions, Iterable):
        raise InputError("reactions", f"reactions must be a list, not {brief(reactions)}.")
    shape, evaluated = tuple(most + 1 for most in species.values()), []
    # As floats, so that no power overflows.
    counts = np.indices(shape, dtype=np.float64)
    counts.flags.writeable = False
    states = SimpleNamespace(**dict(zip(species, counts, strict=True)))
    for number, reaction in enumerate(reactions, 1):
        is_pair = isinstance(reaction, tuple | list) and len(reaction) == 2
        if not (is_pair and isinstance(reaction[0], Mapping) and callable(reaction[1])):
            message = f"Reaction {number} must be like ({{'n': -1}}, lambda s: s.n)"
            raise InputError("reactions", f"{message}, not {brief(reaction)}.")
        change, label = dict(reaction[0]), f"reaction {number}, {brief(reaction[0])}"
        for name, step in change.items():
            if name not in species:
                raise _unknown_species_error(label, name, species, "reactions")
            if not isinstance(step, Integral) or abs(int(step)) > MAX_STATES:
                raise InputError(
                    "reactions", f"The change in {label}, must be a small whole number."
                )
        rates = _evaluate_propensity(reaction[1], states, label, shape)
        for state in np.argwhere(~(np.isfinite(rates) & (rates >= 0)))[:1].tolist():
            where = ", ".join(f"{name} = {n}" for name, n in zip(species, state, strict=True))
            message = f"The propensity of {label}, is {rates[*state]:g} at {where}."
            raise InputError("reactions", f"{message} It must be finite, and not negative.")
        evaluated.append((change, rates))
    return evaluated


def _evaluate_propensity(
    propensity: Callable[[Any], ArrayLike],
    states: SimpleNamespace,
    label: str,
    shape: tuple[int, ...],
) -> Floats:
    try:
        with np.errstate(all="ignore"):
            rates = np.asarray(propensity(states))
        return np.broadcast_to(rates.astype(np.float64, casting="same_kind"), shape)
    except AttributeError as error:
        if error.obj is not states:
            raise
        raise _unknown_species_error(label, error.name, vars(states), "reactions") from None
    except (TypeError, ValueError) as error:
        message = f"The propensity of {label}, must give a number for each state, from arrays"
        raise InputError("reactions", f"{message} of counts: {error}") from error


def _parse_start(p0: ArrayLike, shape: tuple[int, ...]) -> Floats:
    start = as_floats("p0", p0)
    if start.shape != shape:
        raise InputError("p0", f"p0 needs an axis for each species, {shape}, not {start.shape}.")
    if not ((start >= 0).all() and abs(start.sum() - 1) <= MAX_START_SUM_ERROR):
        raise InputError("p0", "p0 must be probabilities: none negative, and with a sum of 1.")
    return np.asarray(start / start.sum())


def _unknown_species_error(
    place: str, name: object, species: Iterable[str], field: str = ""
) -> InputError:
    message = f"Unknown species {brief(name)} in {place}; use {', '.join(species)}."
    return InputError(field or place, message)
