"""Read the config files, lay the user's over the shipped ones, and check the result."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from functools import reduce
from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ValidationError

from fracdengue.errors import InputError
from fracdengue.pipeline.migration import migrated, section
from fracdengue.pipeline.schema import STUDIES, Config
from fracdengue.progress import notify
from fracdengue.sources import workflow_root
from fracdengue.studies.expressions import written_out
from fracdengue.studies.printed_tables import printed_entry

_EXPONENT = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)[eE][-+]?\d+$")
#: YAML takes 010 for 8 and 1:30 for 90.
_AMBIGUOUS = re.compile(r"[-+]?(0[\d_]+$|\d+:\d)")


class _Loader(getattr(yaml, "CSafeLoader", yaml.SafeLoader)):  # type: ignore[misc]
    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> Any:
        """YAML would silently keep the last of two equal keys, and take a blank for null."""
        seen = set()
        for key, value in node.value:
            if value.value == "" and value.tag.endswith(":null"):
                problem = f"{key.value} has no value (write null to remove a key)"
                raise yaml.MarkedYAMLError(None, None, problem, key.start_mark)
            if str(key.value) in seen:
                raise yaml.MarkedYAMLError(None, None, f"{key.value} is set twice", key.start_mark)
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)

    def construct_flag(self, node: yaml.ScalarNode) -> Any:
        """`no` may be Norway. It stays text, which a key that takes true or false still accepts."""
        return {"true": True, "false": False}.get(node.value.lower(), node.value)

    def construct_number(self, node: yaml.ScalarNode) -> Any:
        if _AMBIGUOUS.match(node.value):
            return node.value
        return (self.construct_yaml_int if node.tag.endswith("int") else self.construct_yaml_float)(
            node
        )


# YAML 1.1 takes 1e-5 for text. A date stays text for the schema, which can name its key.
_Loader.add_implicit_resolver("tag:yaml.org,2002:float", _EXPONENT, list("-+.0123456789"))
_Loader.add_constructor("tag:yaml.org,2002:bool", _Loader.construct_flag)
_Loader.add_constructor("tag:yaml.org,2002:int", _Loader.construct_number)
_Loader.add_constructor("tag:yaml.org,2002:float", _Loader.construct_number)
_Loader.add_constructor("tag:yaml.org,2002:timestamp", _Loader.construct_yaml_str)


def read_config(path: Path) -> dict[str, Any]:
    try:
        text = path.read_bytes()
        content = yaml.load(text, _Loader)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else "?"
        remedy = "Indent with spaces, not tabs" if b"\n\t" in text else "Correct the YAML"
        raise InputError(f"{path}, line {line}: {error.problem}. {remedy}.") from None
    except yaml.YAMLError:
        raise InputError(f"{path} is not UTF-8 text. Save it as UTF-8.") from None
    if not isinstance(content, dict | None):
        raise InputError(f"{path} must hold `key: value` lines.")
    return content or {}


def typed(value: Any) -> Any:
    """Snakemake hands on every value nested in --config as text."""
    if isinstance(value, dict):
        return {key: typed(item) for key, item in value.items()}
    if isinstance(value, list):
        return [typed(item) for item in value]
    is_word = isinstance(value, str) and re.fullmatch(r"[-+]?[\w.][\w.+-]*", value)
    return yaml.load(value, _Loader) if is_word else value


_PAPER_KEYS = {"parameters", "initial", "assumptions", "sweeps", "claims", "studies", "findings"}
Schema = TypeVar("Schema", bound=BaseModel)


def load_config(
    folders: Iterable[Path], overrides: dict[str, Any], files: Iterable[Path] = ()
) -> Config:
    """Later folders win, then `files`, and `overrides` wins over all."""
    folders, files = list(_distinct(folders)), list(files)
    _warn_of_config_outside(folders[-1], files)
    layers = [layer for folder in folders for layer in _layers(folder)]
    layers += [*map(read_config, files), typed(overrides)]
    config = reduce(lambda below, layer: merged(below, migrated(layer, below)), layers)
    _look_up_printed_numbers(config)
    return validated(Config, config, "")


def shipped_formula(paper: str, name: str) -> str | None:
    """One of a paper's printed formulas, written out, whatever the user's config says."""
    files = (workflow_root() / "config" / "papers").glob(f"{paper}.*")
    formulas = {k: v for file in files for k, v in read_config(file).get("formulas", {}).items()}
    return written_out(name, formulas) if name in formulas else None


@contextmanager
def config_key(key: str) -> Iterator[None]:
    """Name the key in any InputError from the block."""
    try:
        yield
    except InputError as error:
        raise InputError(f"Config key {key}: {error}") from None


def _look_up_printed_numbers(config: dict[str, Any]) -> None:
    for paper in section(config, "papers"):
        for name in section(config, "papers", paper, "claims"):
            claim = section(config, "papers", paper, "claims", name)
            if place := claim.get("printed"):
                with config_key(f"papers.{paper}.claims.{name}.printed"):
                    entry = printed_entry(paper, str(place))
                if claim.keys() & {"tolerance", "relative", "interval"}:
                    entry.pop("interval", None)
                claim.update(entry | claim)


def _distinct(folders: Iterable[Path]) -> Iterable[Path]:
    return {folder.resolve(): folder for folder in folders}.values()


def _layers(folder: Path) -> Iterator[dict[str, Any]]:
    """A paper's file may be split by topic: sk.yaml and sk.control.yaml both belong to sk."""
    _refuse_misplaced(folder)
    if (folder / "config.yaml").exists():
        yield read_config(folder / "config.yaml")
    for path in sorted(folder.glob("papers/[!.]*.yaml"), key=lambda path: path.stem):
        yield {"papers": {path.name.partition(".")[0]: read_config(path)}}


def _refuse_misplaced(folder: Path) -> None:
    """A file that looks like a part of the config, where it would be passed over."""
    beside = [*folder.parent.glob("*"), *folder.parent.glob("papers/*")]
    named_for_a_paper = [path for path in beside if path.name.partition(".")[0] in STUDIES]
    for path in (*folder.rglob("[!.]*"), *named_for_a_paper):
        name, is_yaml = re.subn(r"(?i)\.ya?ml(\.txt)?$", ".yaml", path.name)
        is_main = name == "config.yaml"
        place = folder / name if is_main else folder / "papers" / name
        keys = Config.model_fields.keys() if is_main else _PAPER_KEYS
        if is_yaml and path != place and (path.parent == place.parent or keys & _keys_in(path)):
            raise InputError(f"{path} would not be read. Move it to {place}.")


def _warn_of_config_outside(folder: Path, files: list[Path]) -> None:
    """It is not refused, as it may be another tool's, or meant for another run's --configfile."""
    for path in folder.parent.glob("config.y*ml"):
        is_read = path.resolve() in [Path(file).resolve() for file in files]
        if not is_read and Config.model_fields.keys() & _keys_in(path):
            notify(f"Warning: {path} is not read. If it should be, move it into {folder}/.")


def _keys_in(path: Path) -> set[str]:
    try:
        return set(read_config(path))
    except InputError:  # it may be anybody's file
        return set()


def merged(base: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    """Mappings merge key by key, anything else is replaced, and null removes a key."""
    result = {key: value for key, value in base.items() if key not in _superseded(base, changes)}
    for key, value in changes.items():
        if value is None and key in result:
            del result[key]
        elif isinstance(value, dict):
            below = result.get(key)
            result[key] = merged(below if isinstance(below, dict) else {}, value)
        else:
            result[key] = value
    return result


def _superseded(base: dict[str, Any], changes: dict[str, Any]) -> set[str]:
    """The keys of an assumption or a claim that `changes` makes void without naming them."""
    given = {key for key, value in changes.items() if value is not None}
    if "reason" in base:
        rivals = [{"between", "choices", "factor"}]
        # A value of the user's own was not inferred.
        old = {"value": base.get("value")}
        if merged(old, {"value": changes.get("value", old["value"])}) != old:
            rivals.append({"value", "inferred_from"})
    elif "claim" in base:
        rivals = [{"tolerance", "relative", "interval"}, {"published", "formula"}]
        rivals += [{"measure", "trend", "study"}]
    else:
        return set()
    return {key for keys in rivals if keys & given for key in keys - changes.keys()}


def validated(schema: type[Schema], settings: Any, prefix: str) -> Schema:
    try:
        checked = schema.model_validate(settings)
    except ValidationError as error:
        # A misspelt key is usually the cause of any missing one.
        first = min(error.errors(), key=lambda item: item["type"] != "extra_forbidden")
        key = ".".join(filter(None, [prefix, *map(str, first["loc"])]))
        if first["type"] == "extra_forbidden":
            misspelt = str(first["loc"][-1])
            nearest = get_close_matches(misspelt, sorted(set(_keys_of(schema)) - {misspelt}), n=1)
            remedy = f"Did you mean {nearest[0]}?" if nearest else "Remove it."
            raise InputError(f"Config key {key} is not known. {remedy}") from None
        if first["type"] == "missing":
            is_new_paper = first["loc"][0] == "papers" and len(first["loc"]) == 3
            hint = ", or correct the paper's name, in its file's name too" * is_new_paper
            raise InputError(f"Config key {key} is missing. Add it{hint}.") from None
        given = "" if isinstance(first["input"], dict) else f" is {first['input']!r}"
        problem = first["msg"].removeprefix("Value error, ")
        raise InputError(f"Config key {key}{given}: {problem}.") from None
    _refuse_false_numbers(settings, checked.model_dump(by_alias=True), prefix)
    return checked


def _refuse_false_numbers(given: Any, taken: Any, key: str) -> None:
    """Pydantic would take true for 1, and 010 for 10 where another reader takes it for 8."""
    if isinstance(given, dict) and isinstance(taken, dict):
        for name in given.keys() & taken.keys():
            _refuse_false_numbers(given[name], taken[name], f"{key}.{name}".lstrip("."))
    elif isinstance(given, list) and isinstance(taken, list | tuple):
        for index, item in enumerate(given):
            _refuse_false_numbers(
                item, taken[min(index, len(taken) - 1)] if taken else None, f"{key}.{index}"
            )
    elif type(taken) in (int, float) and (isinstance(given, bool) or _AMBIGUOUS.match(str(given))):
        remedy = "Write a plain number, with no leading zero"
        raise InputError(f"Config key {key} is {str(given).lower()}. {remedy}.")


def _keys_of(schema: type[BaseModel]) -> list[str]:
    description = schema.model_json_schema()
    sections = [description, *description.get("$defs", {}).values()]
    return [key for section in sections for key in section.get("properties", {})]
