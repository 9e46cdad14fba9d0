"""The built-in operators. Each uses only the view, as anyone's could."""
