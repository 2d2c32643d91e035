"""The life fits in plain sentences."""

from reliability_core.life import FitSettings
from reliability_core.life.goodness import Goodness
from reliability_core.life.groups import Comparison
from reliability_core.presentation.text import Text
from reliability_core.study.life import Life, Weakest


def lasts(life: Life, settings: FitSettings, text: Text) -> str:
    """How long a component lasts, or what is missing to say so."""
    summary = life.summary
    if summary is None:
        reason = life.ranking.refused.get("weibull") or next(iter(life.ranking.fits.values())).notes[0]
        return text("life.no_law", component=life.component, reason=reason)
    if not life.ranking.data.failures:
        age = text.quantity(summary.gamma_life.lower, life.unit)
        return text("life.lasts_at_least", component=life.component, gamma=settings.gamma, age=age)
    return text(
        "life.lasts",
        component=life.component,
        mean=text.bounded(summary.mean_life, life.unit),
        gamma=settings.gamma,
        age=text.bounded(summary.gamma_life, life.unit),
    )


def weakest(found: Weakest | None, lives: dict[str, Life], settings: FitSettings, text: Text) -> str:
    """The sentence that opens the page."""
    if found is None:
        return lasts(next(iter(lives.values())), settings, text)
    life = found.life
    if sum(name != "motor" for name in lives) < 2 or life.summary is None:
        return lasts(life, settings, text)
    sentence = text(
        "life.weakest",
        component=life.component,
        mean=text.bounded(life.summary.mean_life, life.unit),
        gamma=settings.gamma,
        age=text.bounded(life.summary.gamma_life, life.unit),
    )
    return f"{sentence} {text('life.rival', component=found.rival.component)}" if found.rival else sentence


def pattern(life: Life, text: Text) -> str:
    """Whether failures are early, random or wear-out, and what that means for maintenance."""
    sentence = text(f"life.means.{life.pattern}")
    assumed = life.shape is not None and life.shape.method == "given"
    return f"{text('life.by_given_shape')} {sentence}" if assumed else sentence


def choice(life: Life, settings: FitSettings, text: Text) -> str | None:
    """Which law is recommended, and how much hangs on that where the leaders are tied."""
    ranking = life.ranking
    if ranking.best is None or ranking.best.shape_given:
        return None
    best, *others = ranking.leaders
    if not others:
        return text("life.clear_best", law=best)
    laws = [ranking.fits[name].law for name in ranking.leaders]
    means = sorted(float(law.mean_life()) for law in laws)
    ages = sorted(max(float(law.gamma_life(settings.gamma)), 0.0) for law in laws)
    return text(
        "life.tied",
        law=best,
        others=others,
        gamma=settings.gamma,
        least_age=ages[0],
        most_age=text.quantity(ages[-1], life.unit),
        least_mean=means[0],
        most_mean=text.quantity(means[-1], life.unit),
    )


def verdict(life: Life, comparison: Comparison, text: Text) -> str:
    if not comparison.differ:
        return text("life.groups_alike")
    sentence = text("life.groups_differ", best=comparison.best, worst=comparison.worst)
    keeps_worn_parts = life.component == "motor" and comparison.worst == "repaired"
    return f"{sentence} {text('life.repaired_motor')}" if keeps_worn_parts else sentence


def verdict_basis(comparison: Comparison, text: Text) -> str:
    return text("life.groups_basis", test=comparison.test, chance=comparison.p_value)


def goodness(result: Goodness, law: str, text: Text) -> str:
    key = "life.test_rejected" if result.rejected else "life.test_passed"
    return text(key, law=law, chance=result.p_value, samples=result.samples)
