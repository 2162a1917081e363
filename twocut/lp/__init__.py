"""Models, their relaxations and tableaux. The only package that imports highspy."""
