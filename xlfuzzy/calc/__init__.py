"""Evaluates formulas, in any host. Start at `evaluator`, or at `derivation` for a linked model."""
