"""One kind of synthetic cohort in each file."""
