"""From overrides and YAML files to methods, through Hydra."""
