"""How much worse a trial may end."""
