"""The fingerprints that decide when code is compiled again and rules rerun."""

import shutil
import subprocess
import sys

from fracdengue.sources import PACKAGE

PRINT = (
    "from fracdengue.sources import code_fingerprint as f;"
    "print(f('fracdengue.solvers.radau.driver'), f('fracdengue.solvers.schemes'))"
)


def test_an_edit_to_a_helper_changes_the_key_of_what_imports_it_and_of_nothing_else(tmp_path):
    copy = shutil.copytree(PACKAGE, tmp_path / "fracdengue")

    def keys():
        return subprocess.check_output([sys.executable, "-c", PRINT], cwd=tmp_path).split()

    before = keys()
    with (copy / "solvers" / "radau" / "history.py").open("a") as helper:
        helper.write("EDITED = True\n")
    after = keys()
    assert after[0] != before[0]
    assert after[1] == before[1]
