"""Fixtures for all interop tests."""

import pytest

from versions import VERSIONS, openssl_command


@pytest.fixture(scope="session", params=VERSIONS)
def version(request):
    """Runs a test once for each version of OpenSSL."""
    return request.param


@pytest.fixture(scope="session")
def openssl(version):
    """That version's command, as in run(openssl, "pkey", ..., env=provider_env())."""
    return openssl_command(version)
