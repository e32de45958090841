"""dask-cuda. Its workers are threads of this process, where the other stand-ins are."""

from tests.standins.machine import machine, stands_for


@stands_for("dask_cuda.LocalCUDACluster")
def LocalCUDACluster(n_workers, **options):  # noqa: N802
    from distributed import LocalCluster

    return LocalCluster(n_workers=n_workers or machine.gpus, processes=False, protocol="tcp", **options)
