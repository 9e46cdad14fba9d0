"""The improvers that this package registers."""
