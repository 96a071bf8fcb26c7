"""The search for a small network on which another solver is wrong. docs/hunt.md is its manual."""
