"""Questions about the columns without a role that could restrict a plan. See ``asking.py``.

The cells decide, so that this also holds for a header that is not known. A header can only add a
reason to ask, or say that numbers and short texts are information.
"""
