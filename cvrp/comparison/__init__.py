"""From stored runs to conclusions: statistics, tables and the HTML report."""
