import pytest

from tests.browser.harness import Server, Visitor, chromium, find_chromium


@pytest.fixture(scope="module")
def browser(missing):
    if not find_chromium():
        missing("no Chromium was found; install one, or set SEISMO_CHROMIUM")
    with chromium() as running:
        yield running


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("home")) as running:
        yield running
    assert running.log == ""


@pytest.fixture
def visit(browser, server):
    """Open a page. Afterwards, none may have logged an error or asked anything of another host."""
    visitors = []

    def open_page(url=server.url, **options):
        visitors.append(Visitor(browser, url, **options))
        return visitors[-1]

    yield open_page
    for visitor in visitors:
        problems = list(visitor.problems)
        visitor.context.close()
        assert problems == []
        assert [
            url
            for url in visitor.requests
            if not url.startswith(("http://localhost:", "http://127.0.0.1:", "data:", "blob:"))
        ] == []
