"""Cycle permutation graphs and permutation snarks for SageMath."""
