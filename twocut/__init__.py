"""Two-row cutting planes."""
