"""The charts of a comparison.

``descriptions`` says what each chart shows, in the types of ``parts``. ``interactive`` hands a
description to Plotly for the report, and ``files`` draws it with matplotlib for PDF and SVG.
Plotly cannot write files without a browser, and matplotlib's pictures cannot be zoomed or resized
in a page, so both are needed.
"""
