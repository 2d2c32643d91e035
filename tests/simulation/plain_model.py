"""The maintenance process for one unit, event by event, sharing no code with the engine.

It covers the calendar schedule, with elements in series or all in parallel.
"""

import math
import random
from collections import Counter


class Part:
    def __init__(self, name, shape, scale, replace_at, rng):
        self.name, self.shape, self.scale, self.rng = name, shape, scale, rng
        self.replace_at = replace_at or math.inf
        self.renew()

    def renew(self):
        self.counter = 0.0
        self.set_age(0.0)

    def set_age(self, age):
        self.age = age
        spent = (age / self.scale) ** self.shape - math.log(self.rng.random())
        self.life = self.scale * spent ** (1 / self.shape)

    @property
    def failed(self):
        return self.age >= self.life * (1 - 1e-12)


class Unit:
    def __init__(self, scenario, seed):
        self.given, self.rng = scenario, random.Random(seed)
        self.parts = [
            Part(name, *part.parameters.values(), scenario.upkeep_of(name).replace_at, self.rng)
            for name, part in scenario.model.parts.items()
        ]
        self.stops_at = min if scenario.model.scheme is None else max
        self.now, self.totals = 0.0, Counter()
        self.dates = [(0.0, None)]
        while self.dates[-1][0] < 2 * scenario.horizon:
            date = self.dates[-1][0]
            passed = [each.interval for each in scenario.interval_changes if each.from_year * 8760 <= date]
            gap = passed[-1] if passed else scenario.interval
            self.dates.append((date + gap, gap))

    def history(self):
        state = self.working
        while self.now < self.given.horizon:
            state = state()
        return self.totals

    def spend(self, state, hours):
        self.totals[state] += max(min(hours, self.given.horizon - self.now), 0)
        self.now += hours

    def happens(self, chance):
        return self.rng.random() < chance

    def lasts(self, nominal):
        while (hours := self.rng.gauss(nominal, self.given.spread * nominal)) < 0:
            pass
        return hours

    def next_service(self):
        while self.dates[0][0] <= self.now + 1e-6:
            self.dates.pop(0)
        return self.dates[0]

    def working(self):
        given, usage = self.given, self.given.daily_usage / 24
        date, gap = self.next_service()
        waits = {
            "service": date - self.now,
            "alarm": self.rng.expovariate(-math.log(1 - given.monitor_false_alarm) / gap),
            "failure": self.stops_at(part.life - part.age for part in self.parts) / usage,
            "replacement": min(part.replace_at - part.counter for part in self.parts) / usage,
        }
        event = min(waits, key=waits.get)
        self.spend("S0", waits[event])
        if self.now >= given.horizon:
            return None
        for part in self.parts:
            part.age = min(part.age + waits[event] * usage, part.life)
            part.counter += waits[event] * usage
        return {"service": self.service, "alarm": self.false, "failure": self.fail}.get(event, self.replace)

    def fail(self):
        kept = 1 - self.given.repair_effect
        for part in self.parts:
            if part.failed:
                self.totals["failures", part.name] += 1
                part.counter *= kept
                part.set_age(part.age * kept)
        return self.hidden if self.happens(self.given.monitor_miss) else self.repair

    def service(self):
        for part in self.parts:
            if not part.failed:
                part.set_age(part.age * (1 - self.given.service_effect))
            elif not self.happens(self.given.check_miss) and not self.happens(self.given.staff_error):
                self.totals["replacements", part.name] += 1
                part.renew()
        return self.check(self.given.check_time)

    def replace(self):
        for part in self.parts:
            if part.counter >= part.replace_at * (1 - 1e-9):
                self.totals["replacements", part.name] += 1
                part.renew()
        return self.check(self.given.replacement_time)

    def check(self, nominal):
        self.spend("S1", self.lasts(nominal))
        if self.happens(self.given.staff_error):
            return self.repair
        return self.false if self.happens(self.given.check_false_alarm) else self.working

    def repair(self):
        [kind] = self.rng.choices(self.given.incidents, [each.share for each in self.given.incidents])
        hours = self.lasts(kind.repair) + (self.lasts(kind.wait) if self.happens(self.given.no_spare) else 0)
        self.totals["incidents"] += 1
        self.totals["points"] += kind.points + 0.5 * kind.points * max(hours - kind.norm, 0) / kind.norm
        self.spend("S2", hours)
        return self.repair if self.happens(self.given.staff_error) else self.working

    def hidden(self):
        self.spend("S3", self.next_service()[0] - self.now)
        self.spend("S5", self.lasts(self.given.check_time))
        missed = self.happens(self.given.check_miss) or self.happens(self.given.staff_error)
        return self.hidden if missed else self.repair

    def false(self):
        self.spend("S4", self.lasts(self.given.check_time))
        return self.working
