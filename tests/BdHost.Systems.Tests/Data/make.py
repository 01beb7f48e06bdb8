"""Writes the MAT-files beside it with SciPy, so that the reader is tested on another program's files."""
import numpy as np
from scipy.io import savemat

t, y = np.array([0, 2.0]), np.array([-1.5, 1234.5])
savemat("vectors.mat", {"y": y.astype(np.float32), "time": np.array([0, 2000], np.int16), "gain": 3.0, "time_unit": "ms"})
savemat("matrix.mat", {"data": np.c_[t, y]}, do_compression=True)
savemat("struct.mat", {"out": {"time": t, "signals": {"values": y, "label": "y"}}, "z": np.array([1j, 2])}, do_compression=True)
savemat("across.mat", {"ans": np.array([np.arange(7.0), np.arange(7.0) + 10])})
savemat("uneven.mat", {"t": t, "y": y, "other": np.arange(3.0)})
