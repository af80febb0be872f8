"""The summary computes nothing: it shows what the other analyses found."""

from sparflow.analyses.declaration import Analysis

ANALYSIS = Analysis("summary", draws_evidence=True)
