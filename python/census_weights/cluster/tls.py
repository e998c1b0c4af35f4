"""Dask's TLS, made to bear a connection that closes without a word."""

import ssl
from typing import Any

from distributed import Security


class LenientSecurity(Security):  # type: ignore[misc, unused-ignore]
    """Dask closes connections without TLS's farewell, which OpenSSL 3 takes for an error.

    With OpenSSL 3.6 that error can end another connection, and with it a worker. Each of Dask's
    messages gives its length, so one that is cut short is still refused.
    """

    def get_connection_args(self, role: str) -> dict[str, Any]:
        return _lenient(super().get_connection_args(role))

    def get_listen_args(self, role: str) -> dict[str, Any]:
        return _lenient(super().get_listen_args(role))


def _lenient(arguments: dict[str, Any]) -> dict[str, Any]:
    if context := arguments["ssl_context"]:
        context.options |= getattr(ssl, "OP_IGNORE_UNEXPECTED_EOF", 0)  # OpenSSL 1 has none.
    return arguments
