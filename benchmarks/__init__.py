"""Speed, as ratios to plain ways of doing the same work. Run: python -m benchmarks"""
