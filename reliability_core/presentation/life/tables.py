"""The life fits as tables."""

import math
from collections.abc import Iterable, Sequence

from reliability_core.life import Bounded, FitResult, FitSettings, Law, Ranking
from reliability_core.life.laws import LAWS
from reliability_core.life.summary import Summary
from reliability_core.presentation.table import Column, Table
from reliability_core.presentation.text import Text
from reliability_core.study.life import Life

_SYMBOLS = {
    "weibull": ("β", "η"),
    "normal": ("m", "σ"),
    "lognormal": ("μ", "σ"),
    "exponential": ("λ",),
    "truncated_normal": ("d", "σ"),
}


def bounds_caption(bounds: Iterable[Bounded | None], settings: FitSettings, text: Text) -> str:
    """The confidence, and the methods that these bounds were in fact found by."""
    methods = list(dict.fromkeys(each.method for each in bounds if each and each.method != "given"))
    caption = text(
        "life.bounds_caption", confidence=settings.confidence, methods=methods or [settings.bounds]
    )
    fell_back = settings.bounds == "calibrated" and "lr" in methods
    return f"{caption} {text('life.fell_back')}" if fell_back else caption


def overview(lives: Sequence[Life], settings: FitSettings, text: Text, *, groups: bool = False) -> Table:
    """Samples side by side, each under its recommended law."""
    units = {life.unit for life in lives}
    mixed, unit = len(units) > 1, next(iter(units))
    rate = text("life.failure_rate")
    columns = [
        Column(text("common.group" if groups else "common.component"), "text"),
        Column(text("common.failures"), "count"),
        Column(text("common.suspensions"), "count", text("common.suspensions_help")),
        Column(text("life.best_law"), "text", text("life.best_law_help")),
        *_life_columns(settings, None if mixed else unit, text),
        Column(
            rate if mixed or not unit else text("life.per_unit", name=rate, unit=unit),
            tooltip=text("life.failure_rate_help"),
        ),
        Column(text("life.pattern"), "text", text("life.pattern_help")),
    ]
    rows, bounds = [], []
    for life in lives:
        name = text.term("group", life.group, start=True) if groups else text.component(life.component)
        summary, data = life.summary, life.ranking.data
        figures = [*((summary.mean_life, summary.gamma_life) if summary else (None, None)), life.failure_rate]
        bounds += figures
        rows.append(
            [
                text("common.with_unit", name=name, unit=life.unit) if mixed else name,
                data.failures,
                data.suspensions,
                _law_name(summary.fit, text) if summary else text("life.none_fits"),
                *figures,
                text.term("pattern", life.pattern),
            ]
        )
    title = text("life.groups" if groups else "life.overview")
    return Table(title, columns, rows, bounds_caption(bounds, settings, text))


def by_law(rankings: dict[str, Ranking], text: Text) -> Table:
    """Every law of every component, as in the life study's tables."""
    columns = [
        Column(text("common.component"), "text"),
        Column(text("life.law"), "text"),
        Column(text("life.parameters"), "text"),
        Column("r", tooltip=text("life.r_help")),
        Column(text("life.density"), "text"),
    ]
    rows = [
        [
            text.component(name),
            _law_name(fit, text),
            _parameters(fit.law, text),
            fit.r,
            density(fit.law, text),
        ]
        for name, ranking in rankings.items()
        for fit in (ranking.fits[law] for law in LAWS if law in ranking.fits)
    ]
    return Table(text("life.by_law"), columns, rows)


def laws(life: Life, summaries: Sequence[Summary], settings: FitSettings, text: Text) -> Table:
    """One sample's laws, best first, with those that could not be fitted and why."""
    columns = [
        Column(text("life.law"), "text"),
        Column("ΔAICc", tooltip=text("life.aicc_help")),
        Column("r", tooltip=text("life.r_help")),
        *_life_columns(settings, life.unit, text),
        Column(_with_unit(text("life.range"), life.unit, text), "text", text("life.range_help")),
        Column(text("life.verdict"), "text"),
    ]
    leaders = life.ranking.leaders
    rows: list[list[object]] = []
    for summary in summaries:
        fit, span = summary.fit, summary.fit.valid_range
        if not fit.applies:
            verdict = text("life.verdict.not_applicable", share=fit.share_below_zero)
        elif fit.law.name in leaders:
            verdict = text("life.verdict.best" if fit.law.name == leaders[0] else "life.verdict.tied")
        else:
            verdict = text("life.verdict.other" if summaries[0].fit.shape_given else "life.verdict.worse")
        rows.append(
            [
                text.term("law", fit.law.name, start=True),
                round(fit.aicc - summaries[0].fit.aicc, 1)
                if fit.method == "mle" and math.isfinite(fit.aicc)
                else None,
                fit.r,
                summary.mean_life if summary.mean_life.value else None,
                summary.gamma_life if fit.applies and summary.gamma_life.value else None,
                text("common.between", lower=span[0], upper=span[1]) if span else None,
                verdict,
            ]
        )
    for law, reason in life.ranking.refused.items():
        rows.append([text.term("law", law, start=True), *[None] * 5, text.note(reason)])
    bounds = [bound for summary in summaries for bound in (summary.mean_life, summary.gamma_life)]
    return Table(text("life.laws"), columns, rows, bounds_caption(bounds, settings, text))


def parameters(fit: FitResult, unit: str | None, settings: FitSettings, text: Text) -> Table:
    columns = [
        Column(text("life.parameter"), "text"),
        Column(text("life.value")),
        Column(text("life.bounds_method"), "text"),
        Column(text("life.meaning"), "text"),
    ]
    rows = []
    for name, symbol in zip(fit.parameters, _SYMBOLS[fit.law.name], strict=True):
        value, key = fit.parameter(name, settings.confidence), f"parameter.{fit.law.name}.{name}"
        label = f"{text(key)} ({symbol})"
        if name == "rate" and unit:
            label = text("life.per_unit", name=label, unit=unit)
        elif name in ("scale", "mean", "sd", "location"):
            label = _with_unit(label, unit, text)
        rows.append([label, value, text.term("bounds", value.method), text(f"{key}_help")])
    return Table(text("life.parameters"), columns, rows, density(fit.law, text))


def density(law: Law, text: Text) -> str:
    """The density as a formula with the fitted numbers in it."""
    show, (first, *rest) = text.number, law.parameters.values()
    if not math.isfinite(sum(rest)):
        return ""
    if law.name == "exponential":
        return f"f(t) = {show(first)}·exp(−{show(first)}·t)"
    width = rest[0]
    if law.name == "weibull":
        ratio = f"(t/{show(width)})"
        return f"f(t) = {show(first / width)}·{ratio}^{show(first - 1)}·exp(−{ratio}^{show(first)})"
    centred = f"{'−' if first >= 0 else '+'} {show(abs(first))})²/{show(2 * width**2)})"
    peak = 1 / (width * math.sqrt(2 * math.pi))
    if law.name == "lognormal":
        return f"f(t) = ({show(peak)}/t)·exp(−(ln t {centred}"
    if law.name == "truncated_normal":
        kept = math.erfc(-first / width / math.sqrt(2)) / 2
        peak = peak / kept if kept else math.inf
    return f"f(t) = {show(peak)}·exp(−(t {centred}"


def _law_name(fit: FitResult, text: Text) -> str:
    name = text.term("law", fit.law.name, start=True)
    if fit.shape_given:
        return text("life.with_given_shape", name=name)
    return name if fit.applies else text("life.not_applicable", name=name)


def _parameters(law: Law, text: Text) -> str:
    pairs = zip(_SYMBOLS[law.name], law.parameters.values(), strict=True)
    return "; ".join(f"{symbol}\u00a0=\u00a0{text.number(value)}" for symbol, value in pairs)


def _with_unit(name: str, unit: str | None, text: Text) -> str:
    return text("common.with_unit", name=name, unit=unit) if unit else name


def _life_columns(settings: FitSettings, unit: str | None, text: Text) -> list[Column]:
    return [
        Column(_with_unit(text("common.mean_life"), unit, text), tooltip=text("common.mean_life_help")),
        Column(
            _with_unit(text("common.gamma_life", gamma=settings.gamma), unit, text),
            tooltip=text("common.gamma_life_help", gamma=settings.gamma),
        ),
    ]
