"""The methods of Pilotto's 2019 report."""
