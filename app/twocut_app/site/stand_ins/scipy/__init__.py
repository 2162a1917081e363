"""The parts of SciPy that twocut's page calls."""
