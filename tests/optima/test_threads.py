import os
import subprocess
import sys

import infodyn


def test_a_result_does_not_depend_on_the_number_of_blas_threads():
    script = "import infodyn; print(infodyn.optimize('A', 0.333))"
    for threads in ("1", "2"):
        environment = os.environ | {"OPENBLAS_NUM_THREADS": threads}
        printed = subprocess.check_output(
            [sys.executable, "-c", script], env=environment, text=True
        )
        assert printed.strip() == str(infodyn.optimize("A", 0.333))
