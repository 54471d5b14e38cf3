"""Finds the safe word lengths of a grid of elliptic filters on a Dask cluster.

usage: python dask_sweep.py [SCHEDULER]

Without the address of a scheduler it starts two workers on this machine. Each worker needs stabcert.
"""

import itertools
import sys

import stabcert
from dask.distributed import Client, LocalCluster
from scipy import signal


def word_lengths(design: tuple[int, float]) -> stabcert.Quantization:
    order, cutoff = design
    answer = stabcert.quantize(signal.ellip(order, 1, 60, cutoff, output="sos"), format="sos", bits=(4, 24))
    # Asking here has the worker write and check the proof, which then travels with the answer.
    stabcert.verify(answer.certificate)
    return answer


def sweep(client: Client) -> None:
    designs = list(itertools.product((4, 6, 8), (0.01, 0.05, 0.2)))
    for (order, cutoff), answer in zip(designs, client.gather(client.map(word_lengths, designs)), strict=True):
        stabcert.verify(answer.certificate)
        print(f"order {order}, cutoff {cutoff}: stable from {answer.safe_from} fraction bits on")


def main() -> None:
    if len(sys.argv) > 1:
        with Client(sys.argv[1]) as client:
            sweep(client)
        return
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster, Client(cluster) as client:
        sweep(client)


if __name__ == "__main__":
    main()
