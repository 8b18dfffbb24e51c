import pulp
import pytest


@pytest.fixture(scope="session")
def other_solver():
    """The second solver: CBC comes with PuLP 3.3, and GLPK with the test extra under PuLP 4."""
    return "cbc" if pulp.__version__.startswith("3.") else "glpk"
