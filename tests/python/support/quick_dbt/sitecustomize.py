"""Spares the tests' dbt from compiling the same Jinja again in each of its many builds.

The dbt process that the tests share finds this on its path. One that runs `apart` is as a user's.
"""

from dbt_common.clients.jinja import MacroFuzzEnvironment
from dbt_common.tests import enable_test_caching

_compile_anew = MacroFuzzEnvironment.compile
_compiled = {}


def _compile_once(environment, source, *more, **named):
    if more or named or not isinstance(source, str):
        return _compile_anew(environment, source, *more, **named)
    if (key := (type(environment), source)) not in _compiled:
        _compiled[key] = _compile_anew(environment, source)
    return _compiled[key]


MacroFuzzEnvironment.compile = _compile_once
enable_test_caching()  # of parsed Jinja, by its text
