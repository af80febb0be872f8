import subprocess
import sys

from sparflow.storage.owned import STATE

JOB = """
import sparflow.pipeline.startup
import gc
from types import SimpleNamespace
from sparflow.pipeline.job import run_job

print(gc.isenabled())

def work():
    print(gc.isenabled())

run_job(SimpleNamespace(input={}, output={}, log=["log"], params=SimpleNamespace(task={})), work)
"""


def test_a_job_collects_garbage_only_once_its_imports_are_done(tmp_path):
    (tmp_path / STATE).mkdir()
    done = subprocess.run(
        [sys.executable, "-c", JOB], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert done.stdout.splitlines() == ["False", "True"]


def test_a_job_loads_no_library_that_it_does_not_use():
    modules = ("subject.read", "read.readers.wfdb.record", "subject.repair")
    modules += ("analyses.quality.page.write",)
    code = "".join(f"import sparflow.{name};" for name in modules)
    code += "import sys; print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert not {"numba", "pandas", "scipy", "soundfile", "wfdb"} & set(done.stdout.split())
