import os

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from exactflow.cli import main

_COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=100, derandomize=True, **_COMMON)
settings.register_profile("thorough", max_examples=3000, **_COMMON)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run the command in an empty folder, and assert its exit code."""
    monkeypatch.chdir(tmp_path)

    def invoke(*arguments, code=0, stdin=None):
        result = CliRunner().invoke(main, list(map(str, arguments)), input=stdin)
        assert code in (None, result.exit_code), result.output
        return result

    return invoke
