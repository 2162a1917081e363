"""Models and inequalities as people type them, or paste them from slides, PDFs and LaTeX.

Start at `grammar`, which says what a statement may be. Before it, `spelling` turns markup and
typeset signs into plain text, `layout` parts that into statements and takes off their labels, and
`words` knows the keywords. After it, `reader` makes a model of the statements, with
the rows and bounds of `clauses` on the columns of `variables`.

Only typed text needs Lark, so nothing imports this package before it meets such text.
"""
