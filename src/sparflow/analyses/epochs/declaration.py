"""The epochs are compared in every study that has any."""

from sparflow.analyses.comparisons.declaration import tested_by
from sparflow.analyses.declaration import Analysis

ANALYSIS = Analysis(
    "epochs",
    reads=["epoch_features"],
    arguments=lambda study: tested_by(study.keys),
    writes={
        "epoch_tests": ("signal", "feature"),
        "posthoc": ("signal", "feature", "epoch_a", "epoch_b"),
        "epoch_summary": ("signal", "feature", "epoch"),
        "epoch_differences": ("signal", "feature", "epoch_a", "epoch_b"),
        "epoch_differences_any": ("signal", "feature", "epoch_a", "epoch_b"),
    },
    figure_pages=12,
    job="epoch_tests",
)
