"""Every study with sliding windows has time courses."""

from sparflow.analyses.declaration import Analysis

ANALYSIS = Analysis(
    "time_courses",
    reads=["window_features"],
    arguments=lambda study: {"epochs": list(study.keys.epochs)},
    figure_pages=10,
    writes={"time_courses": ()},
)
