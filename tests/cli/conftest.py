import pytest
from click.testing import CliRunner

from exactflow.cli import main


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run the command in an empty folder, and assert its exit code."""
    monkeypatch.chdir(tmp_path)

    def invoke(*arguments, code=0, stdin=None):
        result = CliRunner().invoke(main, list(map(str, arguments)), input=stdin)
        assert result.exit_code == code, result.output
        return result

    return invoke
