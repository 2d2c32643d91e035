"""What a column's header says about it."""

import re
from dataclasses import dataclass
from typing import Literal

from reliability_core.intake.cells import vocabulary
from reliability_core.intake.cells.units import split_unit
from reliability_core.intake.cells.vocabulary import words
from reliability_core.intake.cells.words import clean, fold
from reliability_core.intake.mapping import Role

_NUMBER = r"#|no|nr|num|number|id|номер|ном|n"
_MOTOR = r"motor|engine|(?:электро)?двигател\w+|двиг|дв|тэд|мотор\w*"
_DATE = r"dates?|datetime|timestamp|when|дата|даты|когда"
_TIME = (
    r"times?|t|ttf|tbf|life|lives|lifetimes?|age|duration|runtime|uptime|mileage|distance|usage|kilometrage|"
    r"наработк\w+|нараб|врем\w+|ресурс|пробег\w*|срок службы|возраст|длительность|продолжительность|"
    r"отработ\w+|километраж"
)
_METER = r"odometer|odo|meter|hourmeter|counter|readings?|одометр\w*|спидометр\w*|счетчик\w*|показани\w+"
_START = (
    r"install\w*|start\w*|fitted|commission\w*|in service|установк\w+|ввод\w*|монтаж\w*|начал[оа]|"
    r"постановк\w+"
)
_END = r"remov\w+|end|сняти\w+|демонтаж\w*|окончани\w+|конец"
_MEASURE = words(f"{_TIME}|{_METER}")
_LIFE = words(
    r"(?:to|between|before|until|since last|since previous) (?:\w+ )?(?:fail|repair)\w*|ttf|tbf|life|lives|"
    r"lifetimes?|"
    r"(?:на|до|между) отказ\w*|ресурс|срок службы|межремонтн\w+|(?:после|с) (?:\w+ )?ремонта"
)
_CUMULATIVE = words(rf"cumulative|cum|accumulated|накоплен\w+|нарастающ\w+|с начала \w+|общий|{_METER}")
_LEFT_OUT = words(
    r"costs?|price|amount|budget|usd|eur|rub|[$€₽£%]|remarks?|comments?|notes?|downtime|labou?r|man|"
    r"(?:repair|down|idle|lead|waiting) (?:time|duration)|to repair|ttr|mttr|mtbf|mttf|temp|temperature|"
    r"voltage|"
    r"power|kw|weight|kg|speed|rpm|rank|probability|percent|share|rate|average|mean|daily|per|norm|limit|"
    r"invoice|order|ticket|phone|route|driver|mechanic|signature|built|manufactured?|warranty|"
    r"стоимост\w+|цена|затрат\w*|сумма|руб\w*|примечани\w+|прим|коммент\w+|замечани\w+|просто[йяе]|"
    r"трудо\w+|чел|(?:врем|длительност|продолжительност)\w+ (?:ремонта|восстановления|устранения)|"
    r"температур\w+|"
    r"напряжени\w+|мощност\w+|квт|масса|вес|кг|скорост\w+|ранг|вероятност\w+|доля|средн\w+|суточн\w+|"
    r"норм[аы]|"
    r"норматив\w*|акт|акта|наряд\w*|заказ\w*|заявк\w+|телефон|маршрут\w*|водител\w+|исполнител\w+|мастер|фио|"
    r"подпись|выпуска|изготовления|гаранти\w+|табельн\w+"
)
_WHOLE: dict[Role, str] = {
    "ignore": rf"(?:row |line |record |item |seq |s )?(?:{_NUMBER})(?: п ?п| по порядку| строки| записи|"
    rf" отказа)?|п п|"
    r"index|row|i|unnamed \d+|year|month|week|год|месяц|квартал|total|итого|всего|code|код|(?:failure|"
    r"event) (?:no|id|#|number)",
    "time_unit": r"units|uom|(?:time|measurement) units?|units? of \w+|ед(?:иниц\w+)?(?: изм\w*)?",
    "time_upper": r"(?:time |interval )?(?:upper|right|to)(?: bound| time| limit)?|interval end|time ?2|t2|"
    r"до|"
    r"верхняя граница.*|конец интервала|наработка до",
    "time": r"(?:time |interval )?(?:lower|left|from)(?: bound| time| limit)?|interval start|от|"
    r"нижняя граница.*|начало интервала",
    "entry": r"(?:late )?entry(?: age| time)?|(?:age|time) at entry|(?:left )?truncat\w+|"
    r"(?:\w+ )?(?:на|в|при) начал\w+ наблюдени\w+|начальн\w+ (?:наработка|возраст)|начало наблюдени\w+|вход",
    "count": r"counts?|qty|quantity|freq|frequency|(?:number of )?(?:failures|items|motors)|"
    r"number of units|(?:количество|кол во|кол|число)"
    r"(?: шт| единиц| двигателей| изделий| отказов)?|отказы|шт|частота",
    "censored": r"(?:is |right )?(?:censor\w*|cens|suspen\w+|surviv\w+)(?: flag| indicator)?|(?:is |"
    r"still )?(?:running|working)|"
    r"in service|alive|not failed|(?:признак )?(?:цензур\w+|приостанов\w+)|в работе|работает|исправен|"
    r"без отказа",
    "status": r"(?:is |has )?(?:fail|failed|failure)(?: flag| indicator)?|f (?:or )?[sc]|s f|delta|observed|"
    r"failed (?:or )?(?:suspended|censored)|(?:признак |был |факт )?отказа?|отказал\w*",
    "mode": r"(?:failure )?modes?(?: of failure)?|(?:вид|тип) отказа|failure type",
}
_PARTIAL: dict[Role, re.Pattern[str]] = {
    "cause": words(r"causes?|reasons?|причин\w+|характер|неисправност\w+|дефект\w*|defects?|fault"),
    "status": words(r"status|state|outcome|condition|result|статус|состояние|исход|результат"),
    "event": words(
        r"events?|action|operation|activity|work|job|событи\w+|операци\w+|действие|работы|"
        r"(?:вид|тип) (?:работ\w*|ремонта|записи|воздействия)"
    ),
    "motor": words(
        rf"serial|s n|sn|зав|заводск\w+|серийн\w+|(?:{_MOTOR}) (?:{_NUMBER})|"
        rf"(?:{_NUMBER}) (?:\w+ )?(?:{_MOTOR})"
    ),
    "group": words(
        r"groups?|batch|supplier|vendor|manufacturer|maker|depot|cohort|групп\w+|партия|поставщик|"
        r"производитель|изготовитель|депо|new (?:or )?repaired"
    ),
    "vehicle": words(
        r"vehicles?|veh|bus|trolleybus|trolley|tram|car|fleet|locomotive|loco|machine|asset|system|unit|"
        r"борт\w*|вагон\w*|троллейбус\w*|трамва\w+|машин[аы]|тс|пс|гаражн\w+|инв|инвентарн\w+|гос|"
        r"локомотив\w*|объект\w*|транспортн\w+|единица"
    ),
    "component": words(
        r"components?|parts?|assembly|subassembly|element|item|subsystem|equipment|узел|узла|узлы|"
        r"детал\w+|компонент\w*|элемент\w*|агрегат\w*|оборудовани\w+|что (?:отказало|заменено)"
    ),
}
_LEGEND = re.compile(r"(?<= )([01]) ([^\d]+?)(?= [01]|$)")
_PLAIN = words(
    rf"{_TIME}|to|between|before|until|in|at|running|operating|operation|service|run|fail\w*|"
    r"без|suspen\w+|censored|на|до|между|в(?! целом)|при|работы|безотказной|отказ\w*"
)


@dataclass(frozen=True)
class Header:
    """`measure` tells whether a time is one life's length or a running total, where the header says."""

    role: Role | None = None
    unit: str | None = None
    component: str | None = None
    group: str | None = None
    measure: Literal["life", "total"] | None = None
    plain: bool = False
    """The whole header is a known name, so under it yes and no have a clear meaning."""
    suspended: bool = False


def describe(text: str) -> Header:
    whole = fold(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|ID)", " ", clean(text)[:200]))
    for digit, word in _LEGEND.findall(whole):
        if (meaning := vocabulary.status_of(word)) in ("failed", "suspended", "running"):
            return Header("status" if (meaning == "failed") == (digit == "1") else "censored", plain=True)
    whole = re.sub(r" (?:1 0|0 1|yes no|y n|да нет|[01] (?:yes|no|да|нет).*)$", "", whole)
    rest, unit = split_unit(whole)
    if _LEFT_OUT.search(whole):
        return Header("ignore", plain=True)
    if re.fullmatch(_WHOLE["ignore"], whole):
        return Header("ignore")
    for role, pattern in _WHOLE.items():
        if re.fullmatch(pattern, rest) and not (unit and role in ("status", "censored", "count")):
            return Header(role, unit, plain=True)
    dated, measured = words(_DATE).search(whole), bool(unit or _MEASURE.search(rest))
    if (dated or measured) and not _CUMULATIVE.search(words(_METER).sub("", rest)):
        if words(_END).search(rest) and not words(r"до|to|before").search(rest):
            return Header("end", unit)
        if (
            words(_START).search(rest)
            and not words(r"since|after|from|с|после|от|time in service").search(rest)
            and (dated or "in service" not in rest)
        ):
            return Header("start", unit)
    if dated or whole in ("day", "день"):
        return Header("date")
    if words(_METER).search(rest):
        return Header("meter", unit, measure="total")
    if not measured:
        if words(r"(?:censor|цензур)\w+").search(rest) and not words(r"fail\w*|отказ\w*").search(rest):
            return Header("censored", component=vocabulary.component_in(rest), plain=True)
        for role, found in _PARTIAL.items():
            if role == "component" and found.search(rest) and words(_NUMBER).search(rest):
                return Header("ignore")
            if found.search(rest) and not (
                role in ("component", "vehicle") and vocabulary.component_of(rest)
            ):
                return Header(role, component=vocabulary.component_in(rest) if role == "status" else None)
        if words(rf"{_NUMBER}|type|model|тип|марка|модель|количество|кол во|число").search(rest):
            return Header("ignore")
    return _sample_header(text, rest, unit, measured)


def _sample_header(text: str, rest: str, unit: str | None, measured: bool) -> Header:
    """A header of times, which may name their component and group."""
    group = next((name for name, found in vocabulary.GROUP_WORDS.items() if found.search(rest)), None)
    name = vocabulary.GROUP_WORDS[group].sub("", rest) if group else rest
    name = " ".join(_PLAIN.sub("", name).split())
    component = vocabulary.component_of(name)
    if component is None and (
        vocabulary.OTHER_PARTS.search(name) or vocabulary.component_in(name) not in (None, "motor")
    ):
        component = sample_name(text)
    if not (measured or component or group):
        return Header()
    measure: Literal["life", "total"] | None = None
    if _CUMULATIVE.search(rest):
        measure = "total"
    elif _LIFE.search(rest):
        measure = "life"
    survived = vocabulary.tells_of_survival(re.sub("running|in service|в работе|в эксплуатации", "", rest))
    return Header("time", unit, component, group, measure, suspended=survived)


def sample_name(text: str) -> str:
    """A header as typed, less its unit and its words for time; empty if it says no more than those."""
    kept = []
    for word in re.split(r"[\s_]+", clean(text)):
        rest, _ = split_unit(fold(word))
        if _PLAIN.sub("", rest).strip() and rest not in ("тыс", "1000", "thousand"):
            kept.append(word)
    return " ".join(kept).strip(" ,;:-–—")
