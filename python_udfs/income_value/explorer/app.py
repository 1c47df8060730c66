"""The routes. Each page has two: HTML at its name, and the same figures as JSON under /api."""

import logging
import threading
from collections.abc import Callable, Collection
from datetime import date
from functools import lru_cache
from typing import Annotated, Any, get_type_hints

import duckdb
from fastapi import FastAPI, Query, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse, JSONResponse, RedirectResponse, Response
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp

from income_value.errors import IncomeValueError, InputError, WarehouseInUseError
from income_value.explorer import limits
from income_value.explorer.access import Gatekeeper
from income_value.explorer.pages import Asked, NotFoundError, Page, RequestError, Text, href
from income_value.explorer.site import Site
from income_value.explorer.views import book, close, contract, market, quotes, search
from income_value.explorer.views.statements import statement_pdf
from income_value.reports.page import templates
from income_value.version import __version__

View = Callable[[Site, Any], Page]

VIEWS: list[View] = [
    *(book.book, contract.contract, book.invoice, search.search),
    *(close.close, close.run, market.market, market.deaths, quotes.quote),
]
_PAGES_KEPT = 500
_RETRY_SECONDS = 5
_DRAWING = threading.Lock()  # matplotlib's style is one for the whole process
_UPDATING = "The figures are being updated. This page will load by itself in a moment."


def explorer(site: Site, token: str, hosts: Collection[str]) -> ASGIApp:
    app = FastAPI(
        title="INCOME VALUE",
        version=__version__,
        description="Send the token as `Authorization: Bearer TOKEN`. Money is exact, as text.",
        openapi_url="/api/openapi.json",
        docs_url=None,  # their pages load scripts from another host
        redoc_url=None,
        redirect_slashes=False,
    )
    template = templates("income_value.explorer").get_template("page.html")

    def as_html(page: Page, name: str = "", asked: Asked | None = None, **more: object) -> str:
        query = asked.model_dump(exclude_defaults=True) if asked else {}
        with _DRAWING:
            return template.render(page=page, name=name, query=query, site=site, href=href, **more)

    def answer(view: View, asked: Asked, is_json: bool) -> Response:
        page = view(site, asked)
        if not asked.csv:
            if is_json:
                return Response(page.model_dump_json(), media_type="application/json")
            return HTMLResponse(as_html(page, view.__name__, asked))
        for table in (x for x in page.tables if x.csv is not None):
            name = f'attachment; filename="{view.__name__}_{table.name}.csv"'
            return Response(table.csv, headers={"Content-Disposition": name}, media_type="text/csv")
        raise NotFoundError("Name one of this page's tables to download.")

    @lru_cache(_PAGES_KEPT)
    def kept(view: View, asked: Asked, is_json: bool, version: object) -> tuple[bytes, str | None]:
        """Everyone starts at the whole book, which is the slowest page to add up."""
        response = answer(view, asked, is_json)
        return bytes(response.body), response.media_type

    def route(view: View, is_json: bool) -> Callable[[Asked], Response]:
        def respond(asked: Asked) -> Response:
            if asked.csv:
                return answer(view, asked, is_json)
            body, media_type = kept(view, asked, is_json, site.version())
            return Response(body, media_type=media_type)

        its_query = get_type_hints(view)["asked"]
        respond.__annotations__["asked"] = Annotated[its_query, Query()]
        return respond

    for view in VIEWS:
        name = view.__name__
        app.get(f"/{name}", include_in_schema=False)(route(view, is_json=False))
        about = {"name": name, "description": view.__doc__, "response_model": Page}
        app.get(f"/api/{name}", **about)(route(view, is_json=True))  # type: ignore[arg-type]

    @app.get("/", include_in_schema=False)
    def home() -> Response:
        return RedirectResponse("book")

    @app.get(
        "/statement", response_class=Response, responses={200: {"content": {"application/pdf": {}}}}
    )
    def statement(distributor: Text, household: Text, as_of: date | None = None) -> Response:
        """A household's statement, as a PDF."""
        pdf = statement_pdf(site, distributor, household, as_of)
        name = {"Content-Disposition": 'attachment; filename="statement.pdf"'}
        return Response(pdf, headers=name, media_type="application/pdf")

    @app.post("/api/values")
    def values(posted: quotes.Posted) -> quotes.Valued:
        """Values contracts on a date's curve and mortality. Nothing is stored."""
        return quotes.value_posted(site, posted)

    def failure(request: Request, error: Exception) -> Response:
        status, title, words = _explained(error, site)
        headers = {"Retry-After": str(_RETRY_SECONDS)} if words == _UPDATING else None
        if request.url.path.startswith("/api/"):
            return JSONResponse({"error": words}, status, headers)
        page = Page(title=title, notices=[words])
        return HTMLResponse(as_html(page, refresh=headers and _RETRY_SECONDS), status, headers)

    for kind in (
        IncomeValueError,
        RequestValidationError,
        HTTPException,
        duckdb.InterruptException,
    ):
        app.exception_handler(kind)(failure)
    return Gatekeeper(app, token, hosts)


def _explained(error: Exception, site: Site) -> tuple[int, str, str]:
    if isinstance(error, WarehouseInUseError):
        return 503, "One moment", _UPDATING
    if isinstance(error, duckdb.InterruptException):
        return (
            504,
            "Too slow",
            f"It took more than {limits.QUERY_SECONDS} seconds, and was stopped.",
        )
    if isinstance(error, HTTPException):
        return error.status_code, error.detail, "There is no such page, or not by that method."
    if isinstance(error, RequestValidationError):
        faults = (
            f"{'.'.join(map(str, x['loc'][1:])) or 'The body'}: {x['msg']}."
            for x in error.errors()[:5]
        )
        return 422, "That cannot be shown", " ".join(faults)
    if isinstance(error, NotFoundError):
        return 404, "Not found", str(error)
    # A job's own message may name another distributor, or quote a row of its.
    is_safe = site.distributor is None or isinstance(error, RequestError)
    words = str(error) if is_safe else "That is not available. Whoever runs this site can see why."
    if not is_safe:
        logging.getLogger(__name__).warning("%s", error)
    return 400 if isinstance(error, InputError) else 500, "That cannot be shown", words
