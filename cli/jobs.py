"""What `schedule`, `select` and `densest` share."""

from collections.abc import Callable
from typing import Any

from ..formats import label
from ..views.exports import check_table_name
from ..views.terminal.jobs import Blocks, Found, Outputs, show_result
from ..views.terminal.progress import progress
from .options import (
    check_answer_name,
    file_options,
    full_option,
    json_option,
    options,
    output_option,
)

result_options = options(
    output_option(
        "-o",
        "--table",
        check=check_table_name,
        help="Save the result as a table: .csv, .md or .tex.",
    ),
    output_option("--network", help="Save the network, for check and crosscheck."),
    output_option(
        "--answer", check=check_answer_name, help="Save the network's answer with its proof."
    ),
    full_option,
    json_option,
    file_options,
)


def run_job(
    find: Callable[..., Found],
    blocks: Blocks[Found],
    path: str,
    given: dict[str, Any],
    more_keys: Callable[[Found], dict[str, Any]] = lambda _: {},
) -> None:
    """Of a command's keywords, `find` gets those that are not about output."""
    outputs = Outputs(*(given.pop(key, None) for key in Outputs._fields))
    with progress(label(path)) as step:
        step("solving")
        result = find(path, **given)
    show_result(path, result, outputs, blocks, more_keys(result))
