"""What a formula comes to, in any host. Start at `evaluator`, or at `derivation` for a model."""
