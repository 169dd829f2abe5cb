"""The server for Windows: waitress, with room for a class."""

import logging
import socket

from flask import Flask
from waitress.server import TcpWSGIServer

from infodyn.server.uploads import MAX_UPLOAD_BODY_BYTES

# Windows' select() takes 512 sockets, and one more would end the server. A browser holds six.
_MAX_SOCKETS = 500
_IDLE_SECONDS_WHEN_FULL = 1


class _Server(TcpWSGIServer):
    """A waitress server that closes idle connections when it is full.

    Otherwise new visitors would wait two minutes. A short `channel_timeout` would also cut off
    slow downloads.
    """

    def maintenance(self, now: int) -> None:
        super().maintenance(now)
        if not self.in_connection_overflow:
            return
        for channel in self.active_channels.values():  # type: ignore[attr-defined]
            in_use = channel.request or channel.requests or channel.total_outbufs_len
            if not in_use and now - channel.last_activity > _IDLE_SECONDS_WHEN_FULL:
                channel.will_close = True


def run_waitress(application: Flask, listener: socket.socket, threads: int) -> None:
    """Serve on `listener` until interrupted."""
    # It would warn of each request that waits for a thread, as most do when a class arrives.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    # It stores a whole body before the application sees any of it, by default up to 1 GiB.
    largest_body = max(MAX_UPLOAD_BODY_BYTES, application.config["MAX_CONTENT_LENGTH"] or 0)
    _Server(
        application,
        _sock=listener,
        bind_socket=False,
        sockinfo=(listener.family, listener.type, listener.proto, listener.getsockname()),
        threads=threads,
        connection_limit=_MAX_SOCKETS,
        max_request_body_size=largest_body + 1,
        # Without this it does not notice that a client has left.
        channel_request_lookahead=1,
        cleanup_interval=_IDLE_SECONDS_WHEN_FULL,
    ).run()
