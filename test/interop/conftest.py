"""Fixtures for all interop tests."""

import pytest

from versions import VERSIONS, openssl_command


def pytest_configure(config):
    config.addinivalue_line("markers", "every_version: runs on OpenSSL 3.6 and 4.0 too")


@pytest.fixture(scope="session", params=VERSIONS)
def version(request):
    """Runs a test once for each version of OpenSSL."""
    return request.param


@pytest.fixture(scope="session")
def openssl(version):
    """That version's command, as in run(openssl, "pkey", ..., env=provider_env())."""
    return openssl_command(version)
