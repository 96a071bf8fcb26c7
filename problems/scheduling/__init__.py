"""The fewest machines for jobs with fixed times."""
