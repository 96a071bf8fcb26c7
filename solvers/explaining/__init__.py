"""What limits an optimum at one λ, and which way its flow goes. It is a claim until confirmed.

A link is an arc at one time. Links are numbered as in a proof: by arc and then by time, with the
arcs that stand for nodes last.
"""

from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from ...model import Answer, Rational, proof_of
from ..core.expansion import Expansion
from ..core.optimum import OptimalFlow
from ..core.proofs import ObstacleProof
from ..core.static import listed
from ..costs.proofs import CostProof
from .cuts import Crossings, OptimalCuts
from .routes import Walks, taken_apart

__all__ = ["Crossings", "Cuts", "Findings", "Walks", "find"]


class Cuts(NamedTuple):
    """`blocks` are those of `OptimalCuts`, with their nodes as a proof lists them.

    A side is the first block with some others, by number. There is one side more than was asked
    for, if there is one more.
    """

    blocks: list[list[Any]]
    sides: list[list[int]]
    leaving: Crossings
    entering: Crossings


class Findings(NamedTuple):
    """`arcs` and `times` are by link. `of_nodes` has the node and the kind of each further arc."""

    optimum: OptimalFlow
    arcs: Sequence[int]
    times: Sequence[int]
    of_nodes: list[tuple[Hashable, str]]
    paths: Walks
    cycles: Walks
    cuts: Cuts | None
    cost_unit: Rational


def find(answer: Answer, at: Fraction, most: int) -> Findings:
    proof = proof_of(answer)
    assert isinstance(proof, ObstacleProof)
    expansion, optimum = proof.expansion, proof.optimum(at)
    arcs, size, cuts = listed(expansion.arcs), None, None
    if expansion.objective != "min-cost":
        size = int((answer.value(at) if answer.amount is None else answer.amount) * optimum.unit)
        cuts = _cuts(expansion, optimum, arcs, most)
    return Findings(
        optimum,
        arcs,
        bytes(len(arcs)) if expansion.horizon is None else listed(expansion.departures),
        [(expansion.names[node], kind) for node, kind in expansion.node_arcs],
        *taken_apart(optimum, size),
        cuts,
        proof.cost_unit(at) if isinstance(proof, CostProof) else 1,
    )


def _cuts(expansion: Expansion, optimum: OptimalFlow, arcs: Sequence[int], most: int) -> Cuts:
    cuts = OptimalCuts(optimum, minimum=expansion.objective == "min")
    *blocks, barred = map(expansion.proof_nodes, cuts.blocks)
    # A user's side names no entrance, so two that differ only in those are one.
    chosen = [k for k in range(1, cuts.last) if any(expansion.own_nodes(cuts.blocks[k]))]
    # Nodes that no link touches may be on either side. They change last, as they tell nothing.
    loose = expansion.untouched()
    sides = (
        side + [cuts.last + k for k in range(subset.bit_length()) if subset >> k & 1]
        for subset in range(1 << min(len(loose), most.bit_length()))
        for side in cuts.sides(chosen)
    )
    return Cuts(
        [*blocks, *([place] for place in loose), barred],
        [side for _, side in zip(range(most + 1), sides, strict=False)],
        cuts.crossings(arcs, leaving=True),
        cuts.crossings(arcs, leaving=False),
    )
