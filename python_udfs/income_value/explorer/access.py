"""Who is let in: a request with the token, addressed to one of our own names."""

import secrets
from collections.abc import Collection
from urllib.parse import quote, urlsplit

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import PlainTextResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from income_value.explorer import limits

LOOPBACK_NAMES = ("127.0.0.1", "localhost", "::1")
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
}


class Gatekeeper:
    """It stands before every route, so that none can be added without it."""

    def __init__(self, app: ASGIApp, token: str, hosts: Collection[str]) -> None:
        self._app, self._token, self._hosts = app, token, {x.lower() for x in hosts}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        if scope["type"] == "http":
            answer = self._refusal(Request(scope)) or self._app
            await answer(scope, receive, send_with_headers)

    def _refusal(self, request: Request) -> Response | None:
        try:
            host = urlsplit(f"//{request.headers.get('host', '')}").hostname
        except ValueError:
            host = None
        if host not in self._hosts:
            return PlainTextResponse("That host name is not this site's. See --allow-host.", 400)
        # Every port of a host shares its cookies, so each site needs a name of its own.
        cookie = f"income_value_{request.scope['server'][1]}"
        in_address = self._is_token(request.query_params.get("token"))
        in_header = self._is_token(request.headers.get("authorization", "").removeprefix("Bearer "))
        if not (in_address or in_header or self._is_token(request.cookies.get(cookie))):
            return PlainTextResponse(
                "Open the address that `income-value serve` printed, which has the token.",
                401,
                {"WWW-Authenticate": "Bearer"},
            )
        if in_address and request.method == "GET" and not request.url.path.startswith("/api/"):
            # The token leaves the address bar, so that a page's address can be shared.
            query = request.url.remove_query_params("token").query
            page = quote(request.url.path.rpartition("/")[2])
            response = RedirectResponse(f"./{page}{query and '?'}{query}", 303)
            response.set_cookie(cookie, self._token, httponly=True, samesite="lax")
            return response
        if "transfer-encoding" in request.headers:
            return PlainTextResponse("A body needs its Content-Length.", 411)
        if int(request.headers.get("content-length", 0)) > limits.LARGEST_BODY_BYTES:
            return PlainTextResponse(f"A body may have {limits.LARGEST_BODY_BYTES:,} bytes.", 413)
        return None

    def _is_token(self, given: str | None) -> bool:
        return secrets.compare_digest((given or "").encode(), self._token.encode())
