"""Job scripts import this first. It leaves out work that only delays a job's start and end."""

import atexit
import gc
import os

# Imports make many objects and hardly any garbage. `run_job` turns collection on again.
gc.disable()
# Python would search all objects for cycles at exit. Jobs close their files themselves.
atexit.register(gc.freeze)
# pydantic would search every installed package for plugins.
os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
# `sparflow.settings` reads this.
os.environ["SPARFLOW_IN_JOB"] = "1"
