"""Sphinx's settings for the manual. `make docs` builds it, and `_toc.yml` orders its pages."""

import sys
from pathlib import Path

from gpucert import __version__

sys.path.insert(0, str(Path(__file__).parent / "_site"))

project = "gpucert"
release = __version__
extensions = [
    "generated",
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx_copybutton",
    "sphinx_external_toc",
]
exclude_patterns = ["_site", ".ipynb_checkpoints"]

# GitHub's anchors and image tags, so that a page works both in the repository and on the site.
myst_heading_anchors = 4
myst_enable_extensions = ["deflist", "html_image"]

# The notebook is kept without outputs.
nb_execution_mode = "force"
nb_execution_in_temp = True
nb_execution_raise_on_error = True
nb_execution_timeout = 900

smartquotes_action = "De"  # straight quotes, so that a value such as "vote" can be copied
default_role = "literal"
autodoc_typehints = "none"  # the docstrings give the types, in words
napoleon_use_ivar = True
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"gpucert {release}"
html_static_path = ["_site/manual.css"]
html_css_files = ["manual.css"]
html_show_copyright = False
html_copy_source = False
copybutton_exclude = ".linenos, .gp, .go"  # prompts and output
