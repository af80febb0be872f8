"""The tests between epochs, as findings."""

import math
from collections.abc import Callable
from itertools import combinations

from sparflow.analyses.comparisons.model import (
    Comparison,
    Difference,
    Finding,
    WiderTest,
    shared_sign,
)
from sparflow.analyses.comparisons.sentences import comparison_topic
from sparflow.analyses.comparisons.verdicts import verdict_of
from sparflow.analyses.completeness.counts import is_uneven
from sparflow.analyses.epochs.outcomes import epoch_test, has_wider_test, moved_text
from sparflow.analyses.quality.poor_pulses import PoorPulses, poor_pulse_counter
from sparflow.analyses.results import Results
from sparflow.arrays import Row
from sparflow.features.feature import Feature
from sparflow.render.topics import Topic
from sparflow.render.wording import Estimate
from sparflow.stats.attainable import smallest_epoch_p


def topics(results: Results) -> list[Topic]:
    return [comparison_topic(results, comparison) for comparison in epoch_comparisons(results)]


def epoch_comparisons(
    results: Results, features: Callable[[Results, str], list[Feature]] = Results.numbers
) -> list[Comparison]:
    if len(results.epochs) < 2:
        return []
    poor = {s: poor_pulse_counter(results, s, results.epochs) for s in results.signals}
    return [
        Comparison(
            signal,
            "epochs",
            tuple(results.epochs),
            {"": results.analysed(signal)["subject"].nunique()},
            tuple(
                _finding(results, signal, feature, poor[signal](feature.name))
                for feature in features(results, signal)
                if results.row("epoch_tests", signal, feature.name)
            ),
        )
        for signal in results.signals
    ]


def _finding(results: Results, signal: str, feature: Feature, poor: PoorPulses) -> Finding:
    test = epoch_test(results, signal, feature)
    pairs = [] if test["reason"] else combinations(results.epochs, 2)
    return Finding(
        feature,
        results.unit(feature, signal),
        bool(test["primary"]),
        test["test"],
        {"": test["n"]},
        test["p"],
        test["p_fdr"],
        smallest_epoch_p(test["n"], len(results.epochs)),
        results.alpha,
        test["kendall_w"],
        tuple(_difference(results, signal, feature, a, b) for a, b in pairs),
        test["reason"],
        poor=poor,
        is_uneven=is_uneven(results, signal, feature, "epochs"),
        wider=_wider_test(results, test) if has_wider_test(test) else None,
    )


def _wider_test(results: Results, test: Row) -> WiderTest:
    pairs = (
        results.row("epoch_differences_any", test["signal"], test["feature"], a, b)
        for a, b in combinations(results.epochs, 2)
    )
    differences = tuple(
        _of_pair(pair, pair["p_adjusted"]) for pair in pairs if math.isfinite(pair["p"])
    )
    p, p_fdr = test["p_any"], test["p_any_fdr"]
    return WiderTest(
        test["n_any"], p, p_fdr, verdict_of(True, p, p_fdr, results.alpha), differences
    )


def _difference(results: Results, signal: str, feature: Feature, a: str, b: str) -> Difference:
    pair = results.row("epoch_differences", signal, feature.name, a, b)
    posthoc = results.row("posthoc", signal, feature.name, a, b)
    # Dunn's test ranks within subjects, so a few large changes can set the estimate against it.
    by_dunn = (
        [posthoc["statistic"]] if posthoc and results.keys.statistics.posthoc == "dunn" else []
    )
    return _of_pair(pair, posthoc.get("p_adjusted", math.nan), *by_dunn)


def _of_pair(pair: Row, p: float, *further_signs: float) -> Difference:
    estimate, r = Estimate.of(pair, "difference", "ci"), pair["rank_biserial"]
    direction = shared_sign(estimate.value, r, *further_signs)
    return Difference(pair["epoch_a"], pair["epoch_b"], estimate, r, direction, p, moved_text(pair))
