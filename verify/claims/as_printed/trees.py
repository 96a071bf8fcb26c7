"""Georgescu and Ciurea's TDP, with the trees as plain predecessor indices."""

import math
from typing import Any

from ....model import InputError, text
from ...crosscheck.reference import describe
from ..claim import Claim, Finding
from ..networks import SimpleNetwork, shortest_paths_from
from .running import Steps, StuckError, side_by_side

_LABELS = {
    "": "As printed",
    "tree arcs only": "Deleting only tree arcs into x",
    "deletes at roots": "Without DELETE's condition",
    "no update": "Without line 12",
}


def tdp(fault: str, claim: Claim) -> Finding:
    network = SimpleNetwork(claim, "min")
    if network.low or network.high or not claim.answer.pieces:
        raise InputError("the procedure needs a feasible, bounded problem with no λ. Give it one.")
    return side_by_side(_Run(network, claim, fault).tdp, describe(claim.answer), _LABELS[fault])


class _Run:
    def __init__(self, network: SimpleNetwork, claim: Claim, fault: str) -> None:
        self.network, self.fault, self.steps = network, fault, Steps(claim)
        flow = network.starting_flow(claim)
        self.v, self.r = network.outflow(flow, network.source), network.residual(flow)
        back = shortest_paths_from(network.sink, [(y, x) for (x, y), r in self.r.items() if r > 0])
        self.h: dict[str, Any] = {x: len(back[x]) if x in back else math.inf for x in network.nodes}
        self.predecessor: dict[str, str] = {}
        self.value: dict[str, Any] = {}

    def tdp(self) -> str:
        x = s = self.network.source
        while self.h[s] < len(self.network.nodes):
            self.steps.take("iterations")
            admissible = [y for y in self.heads(x) if self.h[x] == self.h[y] + 1]
            x = self.tadv(x, admissible[0]) if admissible else self.tret(x)
            if x == self.network.sink:
                x = self.tdec()
        return text(self.v)

    def tadv(self, x: str, y: str) -> str:
        self.predecessor[x], self.value[x] = y, self.r[x, y]
        return self.ancestors(y)[-1]

    def tret(self, x: str) -> str:
        self.h[x] = min((self.h[y] + 1 for y in self.heads(x)), default=math.inf)
        for (z, head), r in self.r.items():
            if head != x or r <= 0:
                continue
            if z not in self.predecessor:  # DELETE is performed only at a node that is not a root.
                if self.fault == "deletes at roots":
                    raise StuckError(f"TRET({x}) calls DELETE({z}), which is not defined at a root")
            elif self.fault in ("", "deletes at roots") or self.predecessor[z] == x:
                del self.predecessor[z]
        return self.ancestors(self.network.source)[-1]

    def tdec(self) -> str:
        path = [(u, self.predecessor[u]) for u in self.ancestors(self.network.source)[:-1]]
        w = min(self.value[u] for u, _ in path)
        self.v -= w
        for u, y in path:
            self.value[u] -= w
            if not self.value[u]:
                del self.predecessor[u]
            if self.fault != "no update":  # Line 12.
                self.r[u, y] -= w
                self.r[y, u] += w
        return self.ancestors(self.network.source)[-1]

    def heads(self, x: str) -> list[str]:
        return [y for (tail, y), r in self.r.items() if tail == x and r > 0]

    def ancestors(self, x: str) -> list[str]:
        chain = [x]
        while chain[-1] in self.predecessor:
            chain.append(self.predecessor[chain[-1]])
        return chain
