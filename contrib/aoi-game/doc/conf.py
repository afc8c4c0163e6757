# SPDX-License-Identifier: GPL-2.0-only
"""Sphinx's settings for the model page alone. An ns-3 tree has its own."""

project = "aoi-game"
root_doc = "aoi-game"
html_logo = "icon.png"
html_show_copyright = False
html_sidebars = {"**": ["about.html", "localtoc.html"]}
