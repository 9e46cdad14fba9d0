"""Sphinx's settings for the manual. The built site loads nothing from the network."""

import cvrp

project = "cvrp"
release = cvrp.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
# index.rst includes README.md, which is the first page in the repository too.
exclude_patterns = ["README.md"]

myst_heading_anchors = 3
smartquotes = False  # They would turn the two hyphens of a flag into a dash.

autodoc_default_options = {"members": True}
autodoc_member_order = "bysource"
autodoc_preserve_defaults = True
autodoc_typehints_format = "short"
python_use_unqualified_type_names = True
maximum_signature_line_length = 80
napoleon_use_ivar = True
napoleon_use_rtype = False

html_theme = "furo"
html_title = f"cvrp {release}"
html_show_copyright = False
html_show_sphinx = False
html_copy_source = False
html_static_path = ["site.css"]
html_css_files = ["site.css"]

# Excerpts in search results are fetched, which a browser refuses for a site on disk.
html_show_search_summary = False
