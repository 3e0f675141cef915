"""Times `implicit` on a binary matrix: python implicit_cosine.py STARTS COLUMNS WIDTH THREADS.

STARTS and COLUMNS are files of 32-bit integers: a users x products matrix in compressed sparse rows.
"""

import json
import sys
import time
import warnings

import numpy
from implicit.nearest_neighbours import CosineRecommender
from scipy.sparse import csr_matrix

warnings.simplefilter("ignore")
starts, columns = (numpy.fromfile(path, numpy.int32) for path in sys.argv[1:3])
width, threads = map(int, sys.argv[3:5])
histories = csr_matrix((numpy.ones(len(columns)), columns, starts), shape=(len(starts) - 1, width))


def fit(matrix):
    wall, cpu = time.perf_counter(), time.process_time()
    # Its lists include the row itself, so 51 of them are 50 neighbours.
    CosineRecommender(K=51, num_threads=threads).fit(matrix, show_progress=False)
    return {"seconds": time.perf_counter() - wall, "cpuSeconds": time.process_time() - cpu}


print(json.dumps({"px": fit(histories), "ux": fit(histories.T.tocsr())}))
