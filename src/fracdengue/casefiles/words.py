"""Recognise the words of headers and labels, and quote them in messages."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from itertools import islice

_ACCENTS = re.compile("[\u0300-\u036f\u200b-\u200f\ufeff]")
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Text without its case, accents and extra spaces."""
    return " ".join(_ACCENTS.sub("", unicodedata.normalize("NFD", text.casefold())).split())


def _set(text: str) -> frozenset[str]:
    return frozenset(fold(text).split())


_MONTH_NAMES = (
    "january enero janeiro",
    "february febrero fevereiro",
    "march marzo marco",
    "april abril",
    "may mayo maio",
    "june junio junho",
    "july julio julho",
    "august agosto",
    "september septiembre setiembre setembro",
    "october octubre outubro",
    "november noviembre novembro",
    "december diciembre dezembro",
)
ENGLISH_MONTHS = tuple(names.split()[0].title() for names in _MONTH_NAMES)
MONTHS = {
    spelling: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for spelling in (name, name[:3], name[:4])
}
# French, German, Italian, Dutch, Indonesian, Malay and Filipino, with their own abbreviations.
_MORE_MONTH_NAMES = (
    "janvier janv januar gennaio januari",
    "fevrier fevr februar febbraio februari pebrero",
    "mars marz maart maret marso mac mrt",
    "avril avr aprile",
    "maggio mei",
    "juin juni giugno hunyo",
    "juillet juil juli luglio julai hulyo",
    "aout augustus agustus agu ags agt ogos",
    "septembre settembre setyembre",
    "octobre oktober ottobre oktubre okt",
    "novembre nopember nobyembre nop",
    "decembre dezember dicembre desember disember disyembre des dis",
)
MONTHS |= {name: n for n, names in enumerate(_MORE_MONTH_NAMES, 1) for name in names.split()}
WEEKDAYS = _set(
    "monday tuesday wednesday thursday friday saturday sunday mon tue tues wed thu thur thurs fri "
    "sat sun lunes martes miercoles jueves viernes sabado domingo segunda terca quarta quinta "
    "sexta feira"
)

WEEK = _set(
    "week weeks wk w ew epiweek epiwk isoweek mmwrweek weekofyear weeknum weekno yearweek yw "
    "yearwk yrwk yrweek "
    "semana semanas sem se semepi semaine woche kalenderwoche kw settimana minggu tuần "
    "週 周 週別 週次 周次 주"
)
MONTH = _set(
    "month months mes meses yearmonth anomes yyyymm mois monat mese maand bulan tháng "
    "mth yrmo yrmonth ym månad måned kuukausi miesiąc měsíc hónap месяц buwan "
    "月 月別 月别 月份 年月 월"
)
YEAR = _set(
    "year years yr ano anos anio anho epiyear isoyear mmwryear season temporada "
    "année jahr anno jaar tahun 年 年度 年份 년 연도"
)
DAY = _set("day dia jour giorno ngày 日 일")
START = _set("start starting begin beginning commencing from inicio ini desde startdate weekstart")
END = _set("end ending ended to fin fim hasta ate termino enddate weekend weekending")
DATE = (
    _set("date dates fecha data dt time timestamp datetime period periodo datum tanggal 日期")
    | START
    | END
)
ISO = _set("iso isoweek isoyear")
CDC = _set(
    "cdc mmwr mmwrweek mmwryear epi ew epiweek epiwk epiyear epidemiological epidemiologic epidem "
    "epid epidemiologica epidemiologicas epidemiologico semana semanas sem se semepi"
)
# Dates that describe the file rather than the cases.
BOOKKEEPING = _set(
    "updated update modified extracted extraction downloaded published version versao created "
    "actualizacion atualizacao birth dob nacimiento nascimento nasc"
)

COUNT = _set(
    "cases case casos caso count counts cantidad quantidade qtd notifications notificaciones "
    "notificacoes notificados confirmed confirmados suspected sospechosos suspeitos probable "
    "probables provaveis dengue infections"
)
AROUND_CASES = _set(
    "total of de number numero num no n nº new nuevos novos reported dengue daily weekly monthly "
    "case cantidad quantidade"
)
AMOUNT = _set("n value valor number numero freq frequency")
CUMULATIVE = _set("cumulative cum cumul accumulated accum acumulado acumulados acum ytd")
IDENTIFIER = _set("id uuid code codigo cod index unnamed ibge")
PATIENT = _set("patient paciente onset dob hospital")
CATEGORY = _set(
    "type tipo class classi classification clasificacion classificacao status serotype serotipo "
    "sorotipo definition sex sexo gender outcome result resultado"
)
# 'Cases this week' and 'previous year' hold counts, not periods.
RELATIVE = _set("this current previous prev last past prior per actual anterior")
OTHER_MEASURE = _set(
    "deaths death died dead fatal fatalities muertes defunciones fallecidos obitos mortes rate "
    "incidence incidencia tasa taxa percent percentage pct perc cfr ratio population pop "
    "poblacion populacao age edad idade lat lon latitude longitude temp temperature temperatura "
    "rain rainfall precipitation humidity lluvia chuva"
)
BESIDE_CASES = _set(
    "deaths muertes defunciones obitos mortes rate incidence incidencia tasa taxa "
    "cfr population poblacion populacao"
)
NOT_CASES = OTHER_MEASURE | IDENTIFIER
# Columns whose different values are different series.
DISEASE = _set("disease enfermedad doenca agravo evento")
GROUPING = DISEASE | _set(
    "region regiao country pais state estado uf province provincia district distrito city ciudad "
    "cidade municipality municipio department departamento county loc location adm"
)
NATION = _set(
    "national nacional nation nationwide country countrywide pais nationale nasional 全国 全國"
)
SUMMARY = _set(
    "total totals totales totais subtotal sum suma soma overall totale gesamt insgesamt "
    "合計 合计 總計 总计 합계"
)
_STATISTIC = _set("mean average median promedio media")
_EVERYTHING = _set("all todos todas both ambos")
_GROUPS = GROUPING | _set(
    "ages edades idades sexes sexos regions districts states provinces countries areas groups "
    "serotypes diseases cases los las os as"
)
UNKNOWN = _set("unknown ign ignorado ignorada branco desconocido desconocida unspecified")


@lru_cache(maxsize=4096)
def words_of(text: str) -> frozenset[str]:
    return frozenset(re.findall(r"[^\W\d_]+", fold(_CAMEL_HUMP.sub(" ", text))))


def is_total(label: str) -> bool:
    """Whether a label stands for all the others: 'Total', 'Grand total', 'All ages'."""
    words = words_of(label)
    is_everything = words & _EVERYTHING and words - _EVERYTHING <= _GROUPS  # not Todos Santos
    return len(words) <= 4 and bool(words & SUMMARY or is_everything)


def is_summary(label: str) -> bool:
    return is_total(label) or bool(words_of(label) & _STATISTIC)


def is_prose(text: str) -> bool:
    """Whether a cell reads as a note rather than as a mistyped period."""
    opening = r"[*†‡]|#+[ \d]|(source|note|fuente|fonte|nota)s?\b|[^\W\d]+( [^\W\d]+)* ?:"
    words = words_of(text)
    return bool(re.match(opening, fold(text))) or len(words - WEEKDAYS - MONTHS.keys()) >= 4


def listing(values: Iterable[str], most: int = 12) -> str:
    """Names or values for a message, cut short where they are many or long."""
    first = list(islice(values, most + 1))
    return ", ".join(map(quoted, first[:most])) + (", ..." if len(first) > most else "")


def quoted(text: str) -> str:
    return repr(text if len(text) <= 60 else f"{text[:57]}...")
