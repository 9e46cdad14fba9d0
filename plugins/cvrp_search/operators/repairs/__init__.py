"""Repairs, which decide which removed customer is inserted next."""
