"""The papers' first phase, which finds a feasible flow, and the sign of a flow's value."""

from ....model import Affine, InputError, ProofError
from ...crosscheck.measures import flow_value
from ...crosscheck.reference import describe, proved
from ..claim import Claim, Finding
from ..networks import SimpleNetwork, network_of
from .running import side_by_side


def auxiliary_network(fault: str, claim: Claim) -> Finding:
    """Georgescu and Ciurea, Section 2: a maximum flow from s' to t' decides feasibility."""
    network = SimpleNetwork(claim, "min")
    if network.low != network.high:
        raise InputError("the procedure is for one λ. Give it a network with no range.")
    lower = {pair: bound.at(network.low) for pair, bound in network.lower.items()}

    def printed() -> str:
        taken_off = 0 if fault == "full capacities" else 1
        arcs = [(pair, 0, upper - taken_off * lower[pair]) for pair, upper in network.upper.items()]
        if fault != "no return arc":
            arcs.append(((network.sink, network.source), 0, "inf"))
        supply = {node: -network.outflow(lower, node) for node in network.nodes}
        # A leading space keeps the two new nodes apart from any of the network's own.
        arcs += [((" s'", node), 0, b) for node, b in supply.items() if b > 0]
        arcs += [((node, " t'"), 0, -b) for node, b in supply.items() if b < 0]
        greatest = proved(network_of(" s'", " t'", "max", arcs))
        if not greatest.pieces or greatest.value() < sum(b for b in supply.values() if b > 0):
            return "infeasible"
        amounts = dict(zip(lower, greatest.flow(), strict=False))
        if not fault:
            flow = [amounts[pair] + lower[pair] for pair in lower]  # f̃ = f̃' + l̃.
            try:
                flow_value(claim.network, network.low, flow)
            except ProofError as error:
                return f"a flow that is not feasible ({error})"
        for pair, bound in lower.items():
            if fault == "restriction" and amounts[pair] < bound:
                return f"a flow with {amounts[pair]} on {' → '.join(pair)}, below its bound {bound}"
        return "feasible"

    label = {"": "As the prose has it", "restriction": "With l not added back"}
    truth = "feasible" if claim.answer.feasible else "infeasible"
    return side_by_side(printed, truth, label.get(fault, "As printed"))


def nonnegative_value(claim: Claim) -> Finding:
    """The theorem that Georgescu and Ciurea quote, under their definition, which asks v ≥ 0."""
    network, answer = SimpleNetwork(claim, "min"), claim.answer
    arcs = [(pair, network.lower[pair], upper) for pair, upper in network.upper.items()]
    arcs.append(((" v", network.source), Affine(0), "inf"))
    limited = proved(
        network_of(" v", network.sink, "min", arcs, lambda_range=(network.low, network.high))
    )
    return Finding(
        limited == answer or limited.feasible is None,
        f"With v ≥ 0 the least flow is {describe(limited)}. The greatest cut, and the least flow "
        f"of either sign, is {describe(answer)}.",
    )


def one_flow_for_all_lambda(claim: Claim) -> Finding:
    """Line 1 of Parpalea and Ciurea's algorithm, and line 03 of Grigoraş's MFPSN."""
    common = proved(SimpleNetwork(claim, "min").with_greatest_lower_bounds("min"))
    answer = claim.answer
    if answer.feasible != claim.network.lambda_range:
        raise InputError("the procedure needs a flow for each λ in the range. Narrow the range.")
    found = "a starting flow" if common.feasible else "no starting flow, and so no answer"
    return Finding(bool(common.feasible), f"As printed: {found}. Mended: {describe(answer)}.")
