"""Large networks, and faults that show on them. The fewest arcs follow from each fault."""

from collections import Counter
from itertools import pairwise
from random import Random

import exactflow
from exactflow.model import columns_of
from exactflow.verify.crosscheck.functions import InProcess
from exactflow.verify.hunt.findings import Finding
from exactflow.verify.hunt.networks.inputs import BEYOND_DIMACS
from exactflow.verify.hunt.networks.scope import Scope
from exactflow.verify.hunt.networks.specimen import Specimen, arc
from exactflow.verify.hunt.plan import Plan
from exactflow.verify.hunt.search import Hunt

SCOPE = Scope(without=frozenset(BEYOND_DIMACS), max_nodes=10**5)


def layered(width, depth, hub=0, heavy=False):
    """Each node has four arcs to the next layer. `hub` arcs more leave one node of the first."""
    generator, sink = Random(0), width * depth + 2
    layers = [range(2 + k * width, 2 + (k + 1) * width) for k in range(depth)]
    pairs = {(1, v) for v in layers[0]} | {(v, sink) for v in layers[-1]}
    for here, there in pairwise(layers):
        pairs |= {(u, v) for u in here for v in generator.sample(there, min(4, width))}
    pairs |= {(2, v) for v in generator.sample(range(2 + width, sink), hub)}
    arcs = [arc(u, v, generator.randint(1, 99)) for u, v in sorted(pairs)]
    if heavy:
        arcs[len(arcs) // 2] = arc(*arcs[len(arcs) // 2][:2], 2**31 + 12345)
    generator.shuffle(arcs)
    return Specimen(1, sink, tuple(arcs))


def pursued(specimen, is_wrong, out=None, **options):
    """Return the findings for a solver that gives one too many wherever `is_wrong` holds."""
    subject = InProcess(lambda network: exactflow.solve(network).value() + is_wrong(network))
    search = Hunt(Plan(subject, SCOPE, **options), out)
    search.pursue(Finding(search.plan, search.plan.trial(SCOPE.case(specimen)), "a test"))
    return search.findings


def has_a_large_capacity(network):
    return any(arc.upper.constant >= 2**31 for arc in network.arcs())


def sends_to(count):
    return lambda network: max(Counter(columns_of(network).tails).values(), default=0) >= count


def is_as_deep_as(count):
    def is_wrong(network):
        table, onward, depth = columns_of(network), {}, {0: 1}
        for tail, head in zip(table.tails, table.heads, strict=True):
            onward.setdefault(tail, []).append(head)
        for node in (queue := [0]):
            for head in onward.get(node, ()):
                if head not in depth:
                    depth[head] = depth[node] + 1
                    queue.append(head)
        return depth.get(1, 0) >= count

    return is_wrong


# Each has its network, its fault, and the fewest arcs on which the fault shows.
FAILURES = {
    "one capacity past 2³¹": (lambda: layered(50, 60, heavy=True), has_a_large_capacity, 1),
    "a node with 257 arcs": (lambda: layered(50, 60, hub=400), sends_to(257), 257),
    "a shortest path of 1,000 nodes": (lambda: layered(2, 2500), is_as_deep_as(1000), 999),
    "more than 4,096 arcs": (lambda: layered(50, 60), lambda n: n.arc_count > 4096, 4097),
}
