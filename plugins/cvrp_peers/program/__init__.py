"""Any executable as a constructor."""
