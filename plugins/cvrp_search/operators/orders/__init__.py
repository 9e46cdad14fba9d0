"""In which order the removed customers go back."""
