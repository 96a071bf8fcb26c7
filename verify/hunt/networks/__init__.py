"""The networks that a hunt tries: their families, their traits, and how they shrink."""
