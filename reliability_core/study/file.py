"""A study as one file.

Format 1 is a ZIP archive of two JSON members: `motorlife.json`, with the format's number and the version
that wrote it, and `study.json`, the `Study` with its data files in base64. Every field is written, defaults
and detected mappings too, so that a later release with other defaults opens it to the same results.
"""

import io
import json
import re
import zipfile
import zlib

from reliability_core import __version__
from reliability_core.documents import parse_json
from reliability_core.errors import Refusal
from reliability_core.intake import Dataset, settled
from reliability_core.study.study import Study

FORMAT = 1
SUFFIX = ".motorlife"
MOST_BYTES = 120_000_000
MOST_VALUES = 1_000_000

_MANIFEST, _STUDY = "motorlife.json", "study.json"
_BROKEN_ARCHIVE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, OSError, RuntimeError, ValueError)


def save_study(study: Study, dataset: Dataset | None = None) -> bytes:
    """The same study always gives the same bytes. Its `dataset` spares reading the data files again."""
    if study.inputs is not None:
        study = study.replace(inputs=settled(study.inputs, dataset))
    body = study.to_json().encode()
    _check_size(body)
    manifest = json.dumps({"format": FORMAT, "version": __version__}).encode()
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr(zipfile.ZipInfo(_MANIFEST), manifest)
        archive.writestr(zipfile.ZipInfo(_STUDY), body, zipfile.ZIP_DEFLATED)
    return out.getvalue()


def is_study(content: bytes) -> bool:
    """Whether the file begins as a study does. A cut or damaged one still counts."""
    return content.startswith(b"PK\x03\x04") and content[30:].startswith(_MANIFEST.encode())


def open_study(content: bytes) -> Study:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            version = _check_manifest(_unpacked(archive, _MANIFEST, 10_000))
            body = _unpacked(archive, _STUDY, MOST_BYTES)
    except Refusal:
        raise
    except _BROKEN_ARCHIVE:
        raise Refusal("study.damaged" if is_study(content) else "study.not_a_study") from None
    _check_size(body)
    try:
        return Study.from_json(body)
    except Refusal as refusal:
        if _numbers(version) > _numbers(__version__):
            raise Refusal("study.newer", theirs=version, ours=__version__) from None
        raise Refusal("study.invalid", cause=refusal.note) from None


def _unpacked(archive: zipfile.ZipFile, name: str, most: int) -> bytes:
    entry = archive.getinfo(name)
    # Python inflates these two in bounded steps; other methods could fill the memory in one.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise Refusal("study.damaged")
    if entry.file_size > most:
        raise Refusal("study.too_large", limit=MOST_BYTES // 10**6)
    with archive.open(entry) as member:
        return member.read(entry.file_size + 1)


def _check_manifest(content: bytes) -> str:
    """Returns the version that wrote the file."""
    try:
        manifest = parse_json(content)
        number, version = manifest["format"], str(manifest["version"])[:40]
    except (Refusal, KeyError, TypeError):
        raise Refusal("study.damaged") from None
    if type(number) is not int or number < 1:
        raise Refusal("study.damaged")
    if number > FORMAT:
        raise Refusal("study.newer", theirs=version, ours=__version__)
    return version


def _check_size(body: bytes) -> None:
    """A value takes far more room parsed than written, so their number is limited as well as the bytes."""
    if len(body) > MOST_BYTES or sum(map(body.count, b",[{")) > MOST_VALUES:
        raise Refusal("study.too_large", limit=MOST_BYTES // 10**6)


def _numbers(version: str) -> list[int]:
    return [int(part) for part in re.findall(r"[0-9]+", version)[:3]]
