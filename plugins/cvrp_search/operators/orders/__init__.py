"""Orders, which decide in which sequence the removed customers are inserted again."""
