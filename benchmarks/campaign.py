"""The hunt's networks, but for the large ones, over our own algorithms.

    python benchmarks/campaign.py [NETWORKS] [SEED]

Every network goes to `auto`, the five algorithms and one of the nine others in turn. Each proof is
checked, and all must claim the same. Every tenth network also goes to the LP.
"""

import json
import sys
from collections import Counter
from functools import partial

import exactflow
from exactflow.formats import network_document
from exactflow.solvers import ALGORITHMS, FIVE
from exactflow.verify.crosscheck.parallel import Workers
from exactflow.verify.hunt.networks.drawing import draw
from exactflow.verify.hunt.networks.scope import Scope

SCOPES = [
    Scope(objective, parametric, frozenset(["large-networks"]))
    for objective in ("max", "min")
    for parametric in (False, True)
]
OTHERS = [name for name in ALGORITHMS if name not in ("auto", *FIVE)]
BATCH = 500


def batch(seed, numbers):
    tally = Counter()
    for number in numbers:
        case = draw(SCOPES[number % 4], seed, number // 4)
        report = exactflow.crosscheck(
            case.network,
            algorithms=["auto", *FIVE, OTHERS[number % len(OTHERS)]],
            samples=8 * (number // 4 % 10 == 0),
            work_limit=10**6,
        )
        tally.update(
            f"{(name == 'lp' and 'LP') or 'algorithm'} {r.verdict}"
            for name, r in report.results.items()
        )
        tally[case.answer.status] += 1
        if not report.ok:
            print(
                json.dumps({**report.to_dict(), "network": network_document(case.network)}),
                flush=True,
            )
            tally["failures"] += 1
    return tally


def main(count=20_000, seed=0):
    batches = [range(start, min(count, start + BATCH)) for start in range(0, count, BATCH)]
    tally = sum(Workers(jobs=2).map(partial(batch, seed), batches), Counter())
    print(
        f"{count:,} networks:", *(f"{key}: {n:,}" for key, n in sorted(tally.items())), sep="\n  "
    )
    return bool(tally["failures"])


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
