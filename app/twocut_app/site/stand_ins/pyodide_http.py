"""Without a module of this name, Panel imports pandas under Pyodide."""


def patch_all() -> None:
    """The real one lets Python fetch addresses, which twocut never does."""
