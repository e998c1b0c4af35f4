"""Reads the report and the lineage, as text and in a browser."""

import html
import re
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import sync_playwright

SCRIPT, DOLLARS = "<script>f()</script>", r"$\x$ {{ 7*7 }}"
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")


def read(path):
    return path.read_text(encoding="utf-8")


def text_of(page):
    text = html.unescape(re.sub(r"<style.*?</style>|<[^>]*>", " ", page, flags=re.DOTALL))
    return re.sub(r"[ \n]+", " ", text)


def table_of(page, name):
    """A table of the report, as each row's cells by heading. Folded rows are among them."""
    table = re.search(rf'<table id="table-{name}">.*?<p class="note">', page, re.DOTALL)[0]
    heads, *rows = (
        [text_of(cell).strip() for cell in re.findall(r"<t[dh][ >].*?</t[dh]>", row, re.DOTALL)]
        for row in re.findall(r"<tr>.*?</tr>", table, re.DOTALL)
    )
    return [dict(zip(heads, row, strict=True)) for row in rows if row != heads]


def attention_of(page):
    """The text of each point that needs attention, by its test."""
    listed = page[: page.index("<nav>")].split('<li id="attention-')[1:]
    parts = (item.partition("</p>")[0].partition('">') for item in listed)
    return {name: text_of(item).strip() for name, _, item in parts}


def overflowing(tab, selector):
    """The visible elements that are wider than their place."""
    return tab.eval_on_selector_all(
        selector,
        "all => all.filter(e => e.offsetParent && e.scrollWidth > e.clientWidth + 1)"
        ".map(e => e.innerText.slice(0, 60))",
    )


@contextmanager
def browser_tab():
    """A browser tab, which must log no error and ask for nothing but the page."""
    if not CHROMIUM:
        pytest.skip("no chromium on PATH; on Debian, `apt-get install chromium`")
    errors, requests = [], []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM)
        page = browser.new_context(offline=True).new_page()
        page.on("console", lambda line: line.type == "error" and errors.append(line.text))
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("request", lambda request: requests.append(request.url))
        yield page
        browser.close()
    assert not errors
    assert requests
    assert not [url for url in requests if not re.fullmatch(r"data:.*|file:.*/\w+\.html", url)]
