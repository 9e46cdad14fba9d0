"""Where instances come from: the public catalog, the generator and the user's files."""
