import runpy

import numpy as np

SOURCE = """
import numpy as np
from glidecover.compiled import kernel

@kernel
def smallest(values):
    return np.sort(values)[0]
"""


def test_a_kernel_calls_no_function_that_another_kernels_copy_could_replace(tmp_path):
    """Otherwise its last digits depend on what else the process has compiled or loaded."""
    (path := tmp_path / "fresh.py").write_text(SOURCE)
    smallest = runpy.run_path(str(path), run_name=__name__)["smallest"]
    smallest._cache.disable()  # Code that comes from the cache cannot be inspected.
    assert smallest(np.array([3.0, 1.0, 2.0])) == 1
    (code,) = smallest.inspect_llvm().values()
    assert "define internal" in code
    assert "define linkonce_odr" not in code
