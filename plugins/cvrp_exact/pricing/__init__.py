"""Branch, cut and price (Fukasawa et al., 2006; Pecin et al., 2017). Start at ``node``."""
