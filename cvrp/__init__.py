"""A workbench for vehicle routing.

The names in ``__all__``, and those of ``cvrp.compiled`` and ``cvrp.testing``, are the public
interface. Every other module is internal and may change.
"""

import lazy_loader

# The names of ``__init__.pyi`` load on first use, so that `--help` does not wait for numba.
_load, _, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> object:
    if name == "__version__":
        from importlib import metadata

        return metadata.version("cvrp-lab")
    return _load(name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
