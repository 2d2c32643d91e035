"""Each motor's age at each of its events, from its stints and its vehicles' meters."""

from itertools import groupby

import numpy as np
import pandas as pd

from reliability_core.intake.cells.vocabulary import MOTOR
from reliability_core.intake.glossary import parts
from reliability_core.intake.harvest import STRETCHES, UNITS, Harvest, frame
from reliability_core.intake.log.entries import Event
from reliability_core.intake.log.meters import Meter
from reliability_core.intake.log.stints import Stint, stints_by_vehicle
from reliability_core.intake.renewals import STEPS, Step

_STEP_OF = {Event.FAILURE: Step.FAILURE, Event.REPLACED: Step.REPLACED, Event.OVERHAUL: Step.OVERHAUL}
_FIRST_DAY = -25_000


def age_motors(
    stints: list[Stint],
    entries: pd.DataFrame,
    meters: dict[str, Meter],
    closings: dict[str, int],
    unit: str | None,
    new_at_zero: bool,
    harvest: Harvest,
) -> pd.DataFrame:
    """Return the motors' steps, and add their units and stretches to the harvest.

    `closings` has the entry with each vehicle's last reading.
    """
    original = _there_from_zero(stints) if new_at_zero else set()
    components, groups = entries["component"].tolist(), entries["group"].tolist()
    steps: list[tuple[str, str, int, float, str, float, int]] = []
    spans: list[tuple[str, str, float, float, float, float, float]] = []
    units = []
    for motor, own in groupby(stints, key=lambda stint: stint.first.motor):
        age, day_count, fresh, from_new, opening = 0.0, 0.0, True, True, len(steps)
        for stint in own:
            first, meter = stint.first, meters[stint.first.vehicle]
            vehicle, start_day, start = first.vehicle, first.day, first.total
            end_day, end = stint.end(meter)
            if stint in original:
                start_day, start = max(np.floor(start_day - start / (meter.pace or np.inf)), _FIRST_DAY), 0.0
            if stint in original or (stint.installed and fresh):
                steps.append((motor, vehicle, Step.NEW, age, MOTOR, start_day, first.at))
                fresh, from_new = False, len(steps) == opening + 1
            elif not stint.installed:
                steps.append((motor, vehicle, Step.UNKNOWN, age, MOTOR, start_day, first.at))
                fresh, from_new = fresh and (motor == vehicle or not (stint.work or stint.removed)), False
            reached = start
            for entry in stint.work:
                reached = min(max(entry.total, reached), max(end, start))
                for part in parts(components[entry.at]) or [MOTOR]:
                    steps.append(
                        (
                            motor,
                            vehicle,
                            _STEP_OF[Event(entry.event)],
                            age + reached - start,
                            part,
                            entry.day,
                            entry.at,
                        )
                    )
            spans.append((motor, vehicle, start_day, end_day, start, max(end, start), age))
            age, day_count = age + max(end - start, 0), day_count + end_day - start_day
        mounted = not stint.removed and stint.until == np.inf
        closing = closings[vehicle] if mounted else stint.last.at
        steps.append((motor, vehicle, Step.END, age, MOTOR, max(end_day, steps[-1][5]), closing))
        usage = meter.pace if mounted else age / day_count if day_count else 0
        units.append(
            (
                motor,
                groups[stint.last.at] or groups[first.at],
                vehicle,
                mounted,
                age,
                usage or np.nan,
                from_new,
            )
        )
    harvest.units.append(
        frame(UNITS, len(units), **dict(zip(UNITS, zip(*units, strict=True), strict=False)), unit=unit)
    )
    harvest.stretches.append(_stretches(spans, meters, unit))
    *columns, positions = zip(*steps, strict=True)
    source = entries.iloc[list(positions)]
    named = dict(zip(STEPS, columns, strict=False))
    return frame(
        STEPS,
        len(steps),
        **named,
        table=source["table"],
        row=source["row"],
        unit=unit,
    )


def _there_from_zero(stints: list[Stint]) -> set[Stint]:
    """Stints with no installation on record, of motors not seen before, on vehicles that no motor has left yet."""
    firsts = {next(own) for _, own in groupby(stints, key=lambda stint: stint.first.motor)}
    found = set()
    for on_vehicle in stints_by_vehicle(stints).values():
        vacated = np.inf
        for stint in on_vehicle:
            if stint in firsts and not stint.installed and stint.first.day < vacated:
                found.add(stint)
            vacated = min(vacated, stint.last.day if stint.removed else stint.until)
    return found


def _stretches(
    spans: list[tuple[str, str, float, float, float, float, float]],
    meters: dict[str, Meter],
    unit: str | None,
) -> pd.DataFrame:
    """Each stint, cut at the vehicle's readings within it."""
    motors, vehicles = (np.array(column, dtype=object) for column in list(zip(*spans, strict=True))[:2])
    start_day, end_day, start, end, age = np.array([span[2:] for span in spans]).T
    place = {vehicle: at * 1e6 for at, vehicle in enumerate(meters)}  # One axis for all vehicles' days.
    keys, first = np.unique(
        np.concatenate([meter.days + place[name] for name, meter in meters.items()]), return_index=True
    )
    totals = np.concatenate([meter.totals for meter in meters.values()])[first]
    offset = np.array([place[vehicle] for vehicle in vehicles])
    low = np.searchsorted(keys, offset + start_day, side="right")
    inside = np.maximum(np.searchsorted(keys, offset + end_day) - low, 0)
    span = np.repeat(np.arange(len(spans)), inside + 1)
    nth = np.arange(len(span)) - (np.cumsum(inside + 1) - inside - 1)[span]
    opens, closes = nth == 0, nth == inside[span]
    before, after = low[span] + nth - 1, np.minimum(low[span] + nth, len(keys) - 1)

    def age_at(total: np.ndarray) -> np.ndarray:
        return np.asarray(age[span] + np.clip(total, start[span], end[span]) - start[span])

    return frame(
        STRETCHES,
        len(span),
        unit_id=motors[span],
        vehicle=vehicles[span],
        start_date=np.where(opens, start_day[span], keys[before] - offset[span]),
        end_date=np.where(closes, end_day[span], keys[after] - offset[span]),
        start_age=age_at(np.where(opens, start[span], totals[before])),
        end_age=age_at(np.where(closes, end[span], totals[after])),
        unit=unit,
    )
