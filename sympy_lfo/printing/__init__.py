"""All layout, for `str`, `pprint`, `latex` and `lambdify`. It imports no public class.

An object lists its rows on a sheet. These become a tree of nodes, which is fitted to a width and then drawn:

1. `typeset` has the printing hooks, and `sheet` the rows that an object writes.
2. `compose` and `scalars` turn SymPy objects into `nodes`, helped by `algebra` (rearranging) and `brackets`.
3. `page` fits the rows to a width, by `breaking` lines, shrinking `grids` and introducing `names`.
4. `latex`, `terminal` and `plain` draw the nodes. `medium` is what the first two share.

For LaTeX, `metrics` measures widths, `leaves` adjusts SymPy's printer, and `macros` keeps within KaTeX's limits.
Apart from the layout, `labels` writes a basis member, `sums` a polynomial for `str`, and `code` source code.
`tex` chooses letters that the user's symbols leave free.
"""
