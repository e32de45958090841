"""The Evaluation section of Jia et al.: certified accuracy against ground-truth communities."""
