"""QR codes for the Share dialog. This route is private."""

import segno
from flask import Blueprint, request

# The most that a QR code can hold.
_MAX_BYTES = 2953


def create_share_routes() -> Blueprint:
    """Return the routes, to be mounted under `_share`."""
    routes = Blueprint("share", __name__)

    @routes.post("/qr")
    def qr() -> tuple[dict[str, str], int]:
        link = request.stream.read(_MAX_BYTES + 1)
        if len(link) > _MAX_BYTES:
            return {"error": "The link is too long for a QR code."}, 400
        return {"image": segno.make_qr(link).svg_data_uri(light="white", omitsize=True)}, 200

    return routes
