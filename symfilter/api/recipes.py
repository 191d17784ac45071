"""`build`: versioned TOML recipes, each a list of jobs, into an output folder."""

from __future__ import annotations

import json
import re
import tomllib
from collections.abc import Callable
from pathlib import Path, PurePosixPath
from typing import Any

from symfilter.api.atlas import atlas
from symfilter.api.checks import check
from symfilter.api.comparisons import compare
from symfilter.api.designs import derive, design
from symfilter.api.pole_studies import paper, poles
from symfilter.api.syntheses import synthesize
from symfilter.api.tables import table, verify
from symfilter.errors import InputError, SymfilterError, quoted
from symfilter.notation.numbers import read_choice
from symfilter.options import (
    FORMAT_OF_SUFFIX,
    CheckOptions,
    CompareOptions,
    DeriveOptions,
    DesignOptions,
    PolesOptions,
    SynthesizeOptions,
    TableOptions,
    VerifyOptions,
    names_of,
    require_known,
)
from symfilter.render.files import write_whole
from symfilter.render.latex import latex_document
from symfilter.render.verification_report import errata_stages
from symfilter.tables.reading.source import Source

FORMAT = 1
_KEYS = {
    "design": names_of(DesignOptions),
    "derive": (*names_of(DesignOptions), *names_of(DeriveOptions)),
    "synthesize": ("function", *names_of(SynthesizeOptions), *names_of(DeriveOptions)),
    "table": names_of(TableOptions),
    "compare": ("families", *names_of(CompareOptions)),
    "poles": names_of(PolesOptions),
    "paper": (),
    "atlas": ("file",),
    "verify": ("file", "title", *names_of(VerifyOptions)),
    "check": ("file", "against", "strict", *names_of(CheckOptions)),
}
Files = dict[str, bytes]


def build(
    recipes: str | Path = "derivations", *, output: str | Path = "output", pdf: bool = False
) -> list[Path]:
    """Build one recipe, or all in a folder. Nothing is written unless every job succeeds."""
    paths = sorted(Path(recipes).glob("*.toml")) if Path(recipes).is_dir() else [Path(recipes)]
    if not paths:
        raise InputError(f"there is no .toml recipe in {recipes}")
    jobs = [
        (path, number, job) for path in paths for number, job in enumerate(_jobs(path), start=1)
    ]
    made: dict[Path, bytes] = {}
    for path, number, job in jobs:
        try:
            name = PurePosixPath(job.pop("output"))
            target = Path(output, name)
            for file, content in _run(job.pop("command"), job, target, path.parent, pdf).items():
                if made.setdefault(target.parent / file, content) is not content:
                    raise InputError(f"another job already writes {file}")
        except SymfilterError as error:
            raise type(error)(f"{path}, job {number}: {error}") from None
    return [write_whole(path, content) for path, content in made.items()]


def _jobs(path: Path) -> list[dict[str, Any]]:
    try:
        recipe = _parsed(Source.read(path))
        require_known(recipe, ("format", "job"), "key")
        if recipe.get("format") != FORMAT or isinstance(recipe["format"], bool):
            raise InputError(
                f"it must begin with `format = {FORMAT}`, not {quoted(recipe.get('format'))}; a "
                "higher number needs a later symfilter"
            )
        jobs = recipe.get("job")
        if not jobs or not isinstance(jobs, list) or not all(isinstance(job, dict) for job in jobs):
            raise InputError("it needs at least one [[job]]")
        return list(map(_checked, jobs))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: {error}") from None


def _parsed(source: Source) -> dict[str, Any]:
    """A code page can only be guessed, so its letters may stand in comments but in no value."""
    is_unicode = source.encoding.startswith("utf")
    text = source.decoded("strict") if is_unicode else source.data.decode(errors="surrogateescape")
    recipe = tomllib.loads(text, parse_float=lambda number: number.replace("_", ""))
    values = json.dumps(recipe, ensure_ascii=False, default=str)
    for text in (each for each in values.split('"') if re.search("[\udc80-\udcff]", each)):
        shown = quoted(text.encode(errors="replace").decode())
        raise InputError(f"the text {shown} is not UTF-8: save the recipe in that encoding")
    return recipe


def _checked(job: dict[str, Any]) -> dict[str, Any]:
    job = {key.replace("-", "_"): value for key, value in job.items()}
    if "command" not in job:
        require_known(
            job, ("output", *(key for keys in _KEYS.values() for key in keys), "command"), "key"
        )
    command = read_choice(job.get("command"), "command", _KEYS)
    require_known(job, ("command", "output", *_KEYS[command]), "key")
    name = job.get("output")
    parts = PurePosixPath(name).parts if isinstance(name, str) and name.isprintable() else ()
    if not parts or parts[0] == "/" or ".." in parts or set("\\:") & set(str(name)):
        raise InputError(f"output must name a file inside the output folder, not {quoted(name)}")
    return job | {"command": command}


def _run(command: str, job: dict[str, Any], target: Path, folder: Path, pdf: bool) -> Files:
    name, form = target.name, FORMAT_OF_SUFFIX.get(target.suffix.lower())
    if command == "verify":
        return {name: _errata(job, folder, form, name).encode()}
    if command == "check":
        result: Any = check(folder / str(job.pop("file", "")), **job)
    elif command == "synthesize":
        if "function" not in job:
            raise InputError("synthesize needs a `function`")
        result = synthesize(job.pop("function"), **job)
        result = result.derivation if form == "latex" else result
    elif command == "atlas":
        result = _atlas(folder / str(job.get("file", "")))
    else:
        makers: dict[str, Callable[..., Any]] = {
            "design": design,
            "derive": derive,
            "table": table,
            "compare": compare,
            "poles": poles,
            "paper": paper,
        }
        result = makers[command](**job)
    if form == "latex" and hasattr(result, "files"):
        return result.files(name, pdf=pdf and not result.fragment, folder=target.parent)
    return {name: _written(result, form, name).encode()}


def _atlas(path: Path) -> Any:
    try:
        return atlas(_parsed(Source.read(path)))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"{path}: {error}") from None


def _written(result: Any, form: str | None, name: str) -> str:
    if not hasattr(result, f"to_{form}"):
        endings = [
            suffix for suffix, each in FORMAT_OF_SUFFIX.items() if hasattr(result, f"to_{each}")
        ]
        raise InputError(f"the output {quoted(name)} must end in one of {', '.join(endings)}")
    return str(getattr(result, f"to_{form}")())


def _errata(job: dict[str, Any], folder: Path, form: str | None, name: str) -> str:
    """`file` may list several tables, which then share one report."""
    files, title = job.pop("file", ""), str(job.pop("title", "Errata"))
    listed = files if isinstance(files, list) and files else [files]
    joined = verify([folder / str(file) for file in listed], **job)
    for unread in (file for file in joined.files if file.error and not file.is_skipped):
        raise InputError(str(unread.error))
    return (
        latex_document(title, errata_stages(joined.tables, False), 0)
        if form == "latex"
        else _written(joined, form, name)
    )
