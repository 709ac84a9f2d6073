"""The `courseswarm` command: picks a subcommand and turns failures into exit statuses."""

import argparse
import os
import sys
from collections.abc import Sequence
from contextvars import copy_context
from importlib import import_module

from courseswarm.cli.signals import endings_as_ctrl_c
from courseswarm.cli.terminal import discard_output, say, show_error, unless_hung_up
from courseswarm.model.bulk import until_exit
from courseswarm.model.errors import InputError, MissingExtraError

# Each is a module here with `add_arguments(parser)` and `run(args) -> int`, loaded only if chosen.
COMMANDS = {
    "serve": "do the whole job in a browser, on this computer",
    "plan": "decide who takes what, and write the plan and its report",
    "check": "find problems in a cohort's files, or score a plan",
    "verify": "check the proof of a plan's bounds, without trusting the planner",
    "explain": "show one student's path, and why any goal is not met",
    "advise": "say what more seats, another section or fewer reserved seats would gain",
    "calendars": "write a calendar file for each student",
    "init": "write a workbook to fill in",
    "generate": "write a synthetic cohort",
    "reproduce": "run the paper's experiments",
}
BAD_INPUT = 2
INTERRUPTED = 130
BROKEN_PIPE = 141


def command_parser(name: str) -> argparse.ArgumentParser:
    purpose = COMMANDS[name]
    parser = argparse.ArgumentParser(
        prog=f"courseswarm {name}",
        description=f"{purpose[0].upper()}{purpose[1:]}.",
        allow_abbrev=False,
    )
    with until_exit():
        module = import_module(f"courseswarm.cli.{name}")
    module.add_arguments(parser)
    parser.set_defaults(run=module.run)
    return parser


def _parse(name: str, words: list[str]) -> argparse.Namespace:
    """Flags may stand anywhere, also between COHORT and PLAN, which are both optional."""
    parser = command_parser(name)
    # Intermixed parsing takes no subcommands, and loses a leading "--".
    if name == "reproduce" or "--" in words:
        return parser.parse_args(words)
    return parser.parse_intermixed_args(words)


def _without_command(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="courseswarm",
        description="Plan who takes which course, and in which order.",
        epilog='"courseswarm COMMAND --help" lists the flags of a command.',
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="store_true", help="show the version and the build")
    commands = parser.add_subparsers(metavar="COMMAND")
    for name, purpose in COMMANDS.items():
        commands.add_parser(name, help=purpose)
    if not parser.parse_args(words).version:
        parser.print_help(sys.stderr)
        return BAD_INPUT
    from courseswarm.cli.version import describe_build

    print(describe_build())
    return 0


def main(argv: Sequence[str] | None = None) -> int:
    # No command multiplies matrices, and the threads that numpy starts for it spin on every core.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or words[0] not in COMMANDS:
        return _without_command(words)
    with endings_as_ctrl_c():
        return copy_context().run(_run, words[0], words[1:])  # a plan is guarded only till then


def _run(name: str, words: list[str]) -> int:
    try:
        args = _parse(name, words)
        status: int = args.run(args)
        with unless_hung_up(sys.stdout):
            sys.stdout.flush()
    except BrokenPipeError:
        discard_output(sys.stdout)
        return BROKEN_PIPE
    except (InputError, MissingExtraError, OSError) as error:
        show_error(error)
        return BAD_INPUT
    except KeyboardInterrupt:
        say("Interrupted.", file=sys.stderr)
        return INTERRUPTED
    return status
