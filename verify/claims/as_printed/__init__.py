"""The papers' procedures as printed, each run beside its mended form.

They are written from the papers, in the papers' terms, and no solver uses them. Where a paper has
several faults, each procedure keeps one and has the others mended, so that the one is seen alone.
"""

from collections.abc import Callable
from functools import partial

from ....model import InputError
from ..claim import Claim, Finding
from . import expansions, feasibility, partitioning, spm, trees

PROCEDURES: dict[str, Callable[[Claim], Finding]] = {
    "feasibility-without-return-arc": partial(feasibility.auxiliary_network, "no return arc"),
    "feasibility-with-full-capacities": partial(feasibility.auxiliary_network, "full capacities"),
    "feasibility-by-restriction": partial(feasibility.auxiliary_network, "restriction"),
    "nonnegative-value": feasibility.nonnegative_value,
    "one-flow-for-all-lambda": feasibility.one_flow_for_all_lambda,
    "tdp-line-12": partial(trees.tdp, ""),
    "tdp-tret": partial(trees.tdp, "deletes everywhere"),
    "tdp-without-line-12": partial(trees.tdp, "no update"),
    "parametric-min-flow": partial(partitioning.partition, ""),
    "mfpsn-sign-of-beta": partial(partitioning.partition, "sign"),
    "rcdadp-line-05": partial(partitioning.partition, "least slope"),
    "rcdadp-line-09": partial(partitioning.partition, "reversed arc"),
    "rcdadp-line-20": partial(partitioning.partition, "no advance"),
    "reduction": expansions.reduction,
    "super-arcs": expansions.super_arcs,
    "expansion-is-acyclic": expansions.acyclic,
    "spm-stops": spm.stops,
    "spm-cuts": spm.cuts,
    "spm-inverse": spm.inverse,
    "spm-step-function": spm.step_function,
    "spm-post-processing-constants": partial(spm.post_processing, "constants"),
    "spm-post-processing-start": partial(spm.post_processing, "start at 0"),
}


def run(claim: Claim) -> Finding:
    name = claim.one_of("procedure", PROCEDURES)
    if "start" in claim.keys and not name.startswith(("tdp", "parametric", "mfpsn", "rcdadp")):
        raise InputError(f'{name} takes no starting flow. Leave out "start".')
    return PROCEDURES[name](claim)
