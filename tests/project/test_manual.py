"""The manual's examples are run, so that they stay true."""

import doctest
import re
import shlex

import pytest
from click.testing import CliRunner

from exactflow.cli import main
from support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_prints_what_it_shows_and_links_to_what_exists(page, tmp_path, monkeypatch):
    content = page.read_text(encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    for name, block in re.findall(r"Save this as `(\S+)`.*?```\w+\n(.*?)```", content, re.DOTALL):
        (tmp_path / name).write_text(block, encoding="utf-8")
    for block in re.findall(r"```console\n(.*?)```", content, re.DOTALL):
        for command, shown in re.findall(r"\$ exactflow (.*)\n((?:(?!\$).*\n)*)", block):
            assert CliRunner().invoke(main, shlex.split(command)).stdout == shown
    assert not doctest.testfile(str(page), module_relative=False, encoding="utf-8").failed
    for target in re.findall(r"\]\(([\w./-]+)(?:#[\w-]+)?\)", content):
        assert (page.parent / target).exists()
