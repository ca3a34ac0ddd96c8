"""Times native HiGHS on the full dual (4) of a CSV file whose last column is y. Prints one JSON object."""

import json
import sys
import time

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

path, method, time_limit = sys.argv[1:4]
table = np.loadtxt(path, delimiter=",", skiprows=1)
x = (table[:, :-1] - table[:, :-1].mean(axis=0)) / table[:, :-1].std(axis=0)
y = table[:, -1] - np.median(table[:, -1])
n, d = x.shape

# One column s_ij for each ordered pair, then t.
i, j = np.nonzero(~np.eye(n, dtype=bool))
pairs = np.arange(len(i))


def rows(values, row):
    return sparse.csc_matrix((values, (row, pairs)), shape=(n, len(pairs)))


ones = np.ones(len(pairs))
links = [rows(ones, j) - rows(ones, i), sparse.identity(n)]
blocks = [[rows(x[j, k] - x[i, k], i), None] for k in range(d)]
matrix = sparse.bmat([links, *blocks], format="csc")
bounds = np.vstack([np.tile([0, np.inf], (len(pairs), 1)), np.tile([-1, 1], (n, 1))])
cost = np.concatenate([np.zeros(len(pairs)), -y])

started = time.perf_counter()
options = {"time_limit": float(time_limit)}
result = linprog(cost, A_eq=matrix, b_eq=np.zeros(matrix.shape[0]), bounds=bounds, method=method, options=options)
seconds = time.perf_counter() - started
print(json.dumps({"seconds": seconds, "objective": -result.fun / n} if result.success else {}))
