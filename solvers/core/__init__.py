"""What the algorithms share: the static network, feasibility, the curve search and the proofs."""
