"""An uploaded table and the choices that come with it, from a multipart form."""

import base64
import errno
import hashlib
import json
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from flask import request
from werkzeug.datastructures import FileStorage
from werkzeug.exceptions import RequestEntityTooLarge

from infodyn.circuit.errors import InputError
from infodyn.circuit.parsing import parse_number
from infodyn.circuit.validation import as_number, brief
from infodyn.optima.models import TAU_RANGE
from infodyn.server.solving.errors import BusyError
from infodyn.server.solving.service import Solves
from infodyn.traces.reading.plan import PARTS
from infodyn.traces.reading.plan_text import plan_of_fields
from infodyn.traces.upload_limits import MOST_UPLOAD_BYTES, UPLOAD_TOO_LARGE

FILE_FIELDS = ("file", "output_file")
_FIELDS = (*FILE_FIELDS, *PARTS, "tau", "scale_cells")
# Room for the form round the files.
_FORM_BYTES = 64_000
_MOST_BODY_BYTES = MOST_UPLOAD_BYTES + _FORM_BYTES
# Two workers then fit the 64 MB that Docker gives /dev/shm, which is the image's temporary folder.
_MOST_HELD_BYTES = 30_000_000
_FLAGS = {"": False, "0": False, "false": False, "1": True, "true": True}


class UploadTooLargeError(RequestEntityTooLarge):
    """A 413 whose message points to the command line."""

    description = UPLOAD_TOO_LARGE


@dataclass(frozen=True)
class Upload:
    """Large files stay in nameless temporary files, which vanish with the request."""

    files: list[FileStorage]
    options: dict[str, Any]

    def digest(self) -> str:
        """Return what tells this request from others, and nothing of its content."""
        parts = [json.dumps(self.options)]
        for file in self.files:
            file.stream.seek(0)
            parts += [file.filename or "", hashlib.file_digest(file.stream, "sha256").hexdigest()]  # type: ignore[call-overload]
        return hashlib.sha256(json.dumps(parts).encode()).hexdigest()

    def arguments(self) -> list[Any]:
        """Return the arguments of a job in `data_jobs`."""
        contents = []
        for field, file in zip(FILE_FIELDS, self.files, strict=False):
            file.stream.seek(0)
            contents.append([file.filename or field, base64.b64encode(file.stream.read()).decode()])
        return [contents, self.options]


class Uploads:
    """One worker's uploads. Their files may lie in memory, so only so much is taken in at once."""

    def __init__(self, solves: Solves) -> None:
        self._solves, self._held_bytes, self._lock = solves, 0, threading.Lock()

    def answer(self, job: str, *, for_page: bool) -> dict[str, Any]:
        """Do a job of `data_jobs` on the table of the present request."""
        request.max_content_length = _MOST_BODY_BYTES
        try:
            with self._room_for(request.content_length or _MOST_BODY_BYTES):
                upload = _read_upload(for_page)
                return self._solves.on_upload(job, upload.digest(), upload.arguments)
        except RequestEntityTooLarge:
            raise UploadTooLargeError from None
        except OSError as error:
            if error.errno == errno.ENOSPC:
                raise BusyError from None
            raise

    @contextmanager
    def _room_for(self, size: int) -> Iterator[None]:
        if size > _MOST_BODY_BYTES:
            raise RequestEntityTooLarge
        with self._lock:
            has_room = self._held_bytes + size <= _MOST_HELD_BYTES
            self._held_bytes += size * has_room
        if not has_room:
            # A browser that is cut off while it sends would never see the answer.
            while request.stream.read(_FORM_BYTES):
                pass
            raise BusyError
        try:
            yield
        finally:
            request.close()
            with self._lock:
                self._held_bytes -= size


def _read_upload(for_page: bool) -> Upload:
    form, sent = request.form, request.files
    for name in (*form, *sent):
        if name not in _FIELDS:
            raise InputError(name[:40], f"{brief(name)} is not a field; use {', '.join(_FIELDS)}.")
    if "file" not in sent:
        raise InputError("file", "Send the table as a multipart form, as in curl -F file=@run.csv.")
    files = [sent[name] for name in FILE_FIELDS if name in sent]
    if sum(file.stream.seek(0, 2) for file in files) > MOST_UPLOAD_BYTES:
        raise UploadTooLargeError
    if (scale_cells := _FLAGS.get(form.get("scale_cells", "").lower())) is None:
        raise InputError("scale_cells", "scale_cells must be true or false.")
    choices = {name: form.getlist(name) for name in PARTS if name in form}
    plan_of_fields(choices)  # A wrong field is refused at once, and not after a wait in line.
    tau = as_number("tau", parse_number("tau", form.get("tau", "1")), *TAU_RANGE)
    options = {
        "choices": choices,
        "tau": tau,
        "scale_cells": scale_cells,
        "for_page": for_page,
    }
    return Upload(files, options)
