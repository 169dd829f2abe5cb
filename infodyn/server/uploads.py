"""Uploads: the multipart form of a table, and a bound on the bytes that a worker holds."""

import base64
import hashlib
import io
import json
import logging
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import IO, Any

from flask import request
from werkzeug.exceptions import RequestEntityTooLarge

from infodyn.circuit.errors import InputError
from infodyn.circuit.parsing import parse_number
from infodyn.circuit.validation import as_number, brief
from infodyn.optima.models import TAU_RANGE
from infodyn.server.clients import Client
from infodyn.server.errors import BusyError, UnavailableError, UploadTooLargeError
from infodyn.server.jobs.service import JobService
from infodyn.tables.limits import MAX_UPLOAD_BYTES
from infodyn.tables.plan import PARTS, parse_fields

FILE_FIELDS = ("file", "output_file")
_FIELDS = (*FILE_FIELDS, *PARTS, "tau", "scale_cells")
# Room for the form round the files.
_FORM_BYTES = 64_000
MAX_UPLOAD_BODY_BYTES = MAX_UPLOAD_BYTES + _FORM_BYTES
# Two workers then fit the 64 MB that Docker gives /dev/shm, which is the image's temporary folder.
_MAX_HELD_BYTES = 30_000_000
_PROBE_BYTES = 1_000_000
_FOLDER_FULL = (
    "The server cannot store this table, since its temporary folder is full or cannot be written. "
    "Tell whoever runs it, or use the command line: infodyn fit FILE."
)
_FLAGS = {"": False, "0": False, "false": False, "1": True, "true": True}

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Upload:
    """The files and options of one upload. Large files are in anonymous temporary files."""

    files: list[tuple[str, IO[bytes]]]
    options: dict[str, Any]

    def digest(self) -> str:
        """Return a hash that identifies the upload."""
        parts = [json.dumps(self.options)]
        for name, file in self.files:
            file.seek(0)
            parts += [name, hashlib.file_digest(file, "sha256").hexdigest()]  # type: ignore[call-overload]
        return hashlib.sha256(json.dumps(parts).encode()).hexdigest()

    def arguments(self) -> list[Any]:
        """Return the arguments of a job in `dashboard.data.jobs`."""
        contents = []
        for name, file in self.files:
            file.seek(0)
            contents.append([name, base64.b64encode(file.read()).decode()])
        return [contents, self.options]


class Uploads:
    """The uploads of one worker. They may be held in memory, so their total size is bounded."""

    def __init__(self, jobs: JobService) -> None:
        self._jobs, self._held_bytes, self._lock = jobs, 0, threading.Lock()

    def receive(self, job: str, *, for_page: bool) -> Callable[[Client], dict[str, Any]]:
        """Take in the present request's table, and return the work of doing a job on it.

        The table is held until that work has been called, which needs no request.
        """
        request.max_content_length = MAX_UPLOAD_BODY_BYTES
        with ExitStack() as taken:
            taken.enter_context(
                self._reserve_bytes(request.content_length or MAX_UPLOAD_BODY_BYTES)
            )
            try:
                upload = _read_upload(for_page)
            except RequestEntityTooLarge:
                raise UploadTooLargeError from None
            except OSError as error:
                _discard_body()
                _log.error("The temporary folder cannot take an upload: %s", error.strerror)
                raise UnavailableError(_FOLDER_FULL) from None
            for _, file in upload.files:
                taken.enter_context(file)
            held = taken.pop_all()

        def work(client: Client) -> dict[str, Any]:
            with held:
                return self._jobs.run_on_upload(job, upload.digest(), upload.arguments, client)

        return work

    @contextmanager
    def _reserve_bytes(self, size: int) -> Iterator[None]:
        if size > MAX_UPLOAD_BODY_BYTES:
            raise UploadTooLargeError
        with self._lock:
            has_room = self._held_bytes + size <= _MAX_HELD_BYTES
            self._held_bytes += size * has_room
        if not has_room:
            _discard_body()
            raise BusyError
        try:
            yield
        finally:
            with self._lock:
                self._held_bytes -= size


def can_store_uploads() -> bool:
    """Return whether the temporary folder takes a table of an ordinary size."""
    try:
        with tempfile.TemporaryFile() as probe:
            probe.write(bytes(_PROBE_BYTES))
    except OSError:
        return False
    return True


def _discard_body() -> None:
    # A browser that is cut off while it sends would never see the answer.
    while request.stream.read(_FORM_BYTES):
        pass


def _read_upload(for_page: bool) -> Upload:
    form, sent = request.form, request.files
    for name in (*form, *sent):
        if name not in _FIELDS:
            raise InputError(name[:40], f"{brief(name)} is not a field; use {', '.join(_FIELDS)}.")
    if "file" not in sent:
        raise InputError("file", "Send the table as a multipart form, as in curl -F file=@run.csv.")
    files = {name: sent[name] for name in FILE_FIELDS if name in sent}
    if sum(file.stream.seek(0, 2) for file in files.values()) > MAX_UPLOAD_BYTES:
        raise UploadTooLargeError
    if (scale_cells := _FLAGS.get(form.get("scale_cells", "").lower())) is None:
        raise InputError("scale_cells", "scale_cells must be true or false.")
    choices = {name: form.getlist(name) for name in PARTS if name in form}
    parse_fields(choices)  # A wrong field is refused at once, and not after a wait in the queue.
    tau = as_number("tau", parse_number("tau", form.get("tau", "1")), *TAU_RANGE)
    options = {
        "choices": choices,
        "tau": tau,
        "scale_cells": scale_cells,
        "for_page": for_page,
    }
    upload = Upload([(file.filename or name, file.stream) for name, file in files.items()], options)
    # Flask closes a request's files when its view returns, but a streamed answer needs them longer.
    for file in files.values():
        file.stream = io.BytesIO()
    return upload
