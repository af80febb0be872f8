"""The fits as the table, figure and text show them: labelled, adjusted beside unadjusted."""

from dataclasses import dataclass

from sparflow.analyses.models.declaration import ModelKeys
from sparflow.analyses.models.plan import (
    ADJUSTED,
    UNADJUSTED,
    Weights,
    contrasts_of,
    covariates_for,
    is_change,
    is_group,
    source_of,
)
from sparflow.analyses.results import Results
from sparflow.arrays import Row
from sparflow.features.catalog import FEATURES
from sparflow.features.feature import Feature
from sparflow.render.wording import Estimate, listed
from sparflow.stats.design import Term

RELATIVE_NOTE = (
    "The PPG is scaled for each subject, so a change in a feature that depends on its amplitude is "
    "in percent of the subject's mean over the contrast's epochs."
)


@dataclass(frozen=True)
class Contrast:
    name: str
    label: str
    weights: Weights
    """By the epochs' labels."""

    @property
    def is_change(self) -> bool:
        return is_change(self.weights)

    @property
    def formula(self) -> str:
        parts = (
            f"{'−' if weight < 0 else '+'} {f'{abs(weight):g} × ' * (abs(weight) != 1)}{epoch}"
            for epoch, weight in self.weights.items()
        )
        return " ".join(parts).removeprefix("+ ")

    @property
    def definition(self) -> str:
        """Empty where the label says it all."""
        return "" if self.formula in {"", self.label} else f"{self.label} = {self.formula}"


@dataclass(frozen=True)
class Fit:
    """One term of one feature."""

    feature: Feature
    unit: str
    models: dict[str, Row]
    """The unadjusted row, and then the adjusted one if the study has covariates."""

    @property
    def last(self) -> Row:
        return self.models.get(ADJUSTED) or self.models[UNADJUSTED]

    def decimals(self, digits: int) -> int:
        known = (estimate_of(row) for row in self.models.values())
        return min((one.decimals(digits) for one in known if one.has_interval), default=digits)


def estimate_of(row: Row) -> Estimate:
    return Estimate(row["estimate"], row["lower"], row["upper"])


def covariates_of(results: Results) -> list[str]:
    return results.keys.of(ModelKeys).covariates


def shown_contrasts(results: Results) -> list[Contrast]:
    labels, given = results.display.epoch_labels, results.keys.of(ModelKeys).contrasts
    names = {label: name for name, label in labels.items()}
    named = contrasts_of(given, [names.get(label, label) for label in results.epochs])
    return [
        Contrast(name, label, {labels.get(epoch, epoch): w for epoch, w in weights.items()})
        for (name, weights), label in zip(
            named.items(), contrasts_of(given, results.epochs), strict=True
        )
    ]


def fits_of(results: Results, signal: str, contrast: Contrast) -> dict[Term, list[Fit]]:
    """The fits of the signal's main features, by term. The mean comes first."""
    table = results.tables["models"]
    is_own = (table["signal"] == signal).to_numpy() & (
        table["contrast"] == contrast.name
    ).to_numpy()
    columns = (table[name].array[is_own].tolist() for name in Term._fields)
    terms = map(Term._make, dict.fromkeys(zip(*columns, strict=True)))
    fits: dict[Term, list[Fit]] = {}
    order = ["", *covariates_of(results)]
    features = results.main_features(signal)
    for term in sorted(terms, key=lambda term: order.index(term.covariate)):
        for feature in features:
            key = signal, feature.name, contrast.name, term.name
            models = {m: r for m in (UNADJUSTED, ADJUSTED) if (r := results.row("models", *key, m))}
            if models:
                unit = "%" if models[UNADJUSTED]["relative"] else results.unit(feature, signal)
                fits.setdefault(term, []).append(Fit(feature, unit, models))
    return fits


def covariate_label(name: str) -> str:
    """A column's name, or a feature's label as it stands within a sentence."""
    return FEATURES[name].in_sentence if name in FEATURES else name


def covariate_list(names: list[str]) -> str:
    return listed(map(covariate_label, names))


def is_slope(term: Term) -> bool:
    return bool(term.covariate) and not term.level_a


def term_label(results: Results, term: Term, fit: Fit, contrast: Contrast) -> str:
    name = term.covariate
    if not name:
        return "mean change" if contrast.is_change else "mean"
    if not is_slope(term):
        labels = results.display.group_labels if is_group(name) else {}
        a, b = (labels.get(level, level) for level in (term.level_a, term.level_b))
        return f"difference by {name} ({b} − {a})"
    if name not in FEATURES:
        return f"slope per unit of {name}"
    signal = source_of(name, fit.last["signal"], results.keys.kinds)
    is_relative = results.is_scaled(FEATURES[name], signal)
    unit = "%" if is_relative else results.unit(FEATURES[name], signal) or "unit"
    return f"slope per {unit} of {'change in ' * contrast.is_change}{covariate_label(name)}"


def omitted_note(results: Results, feature: Feature) -> str:
    """Names the covariates that this feature is not adjusted for; empty if there are none."""
    every = covariates_of(results)
    if omitted := [name for name in every if name not in covariates_for(feature.name, every)]:
        return f"Not adjusted for {covariate_list(omitted)}, which measures the same thing."
    return ""


def adjustment_note(results: Results) -> str:
    """What the adjusted mean stands for, and what it is set beside."""
    names = covariates_of(results)
    if not names:
        return ""
    has_change = any(contrast.is_change for contrast in shown_contrasts(results))
    features = [name for name in names if name in FEATURES and has_change]
    table = results.tables["models"]
    categories = [n for n in names if (table.loc[table["covariate"] == n, "level_a"] != "").any()]
    numbers = [name for name in names if name not in features + categories]
    conditions = [
        text.format(covariate_list(own))
        for text, own in (
            ("at no change in {}", features),
            ("at the subjects' mean {}", numbers),
            ("with equal weight for each category of {}", categories),
        )
        if own
    ]
    return (
        f"The adjusted mean is estimated {listed(conditions)}. Unadjusted estimates come from the "
        "same subjects, without the other covariates."
    )
