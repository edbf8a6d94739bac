"""Sphinx settings. The examples in the pages are run by pytest."""

import sympy_lfo

project = "sympy_lfo"
release = sympy_lfo.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
exclude_patterns = ["_build"]
default_role = "code"
myst_enable_extensions = ["dollarmath", "amsmath"]
myst_heading_anchors = 3
autodoc_typehints = "none"
autodoc_member_order = "bysource"
html_theme_options = {"page_width": "1100px"}
html_show_copyright = False
