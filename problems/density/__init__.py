"""The densest subgraph, and the nested chain below it."""
