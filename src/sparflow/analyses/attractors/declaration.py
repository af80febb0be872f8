"""The attractor figures need no statistics: they read the subjects' files."""

from sparflow.analyses.declaration import Analysis

ANALYSIS = Analysis("attractors", describes_measuring=True, draws_evidence=True)
