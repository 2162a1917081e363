"""Stand-ins for the libraries that have no wheel for Pyodide. Only the site imports them.

There each takes its library's name. They hold just what twocut calls, in NumPy and for models of a
browser's size, and tests/site/test_stand_ins.py compares them with the real thing.
"""
