"""Cache folders for tests that need a cache of their own, but need not compile again."""

from cvrp.cache import cache_folder


def with_shared_kernels(folder):
    """Make an empty cache folder whose compiled kernels are those of the usual one."""
    kernels = cache_folder() / "kernels"
    kernels.mkdir(parents=True, exist_ok=True)
    folder.mkdir(exist_ok=True)
    (folder / "kernels").symlink_to(kernels, target_is_directory=True)
    return folder
