"""``makespan check``."""

import argparse

from makespan.check import check
from makespan.cli.flags import Subparsers, add_instance_flags, read_instance, source
from makespan.cli.terminal import tell
from makespan.core.errors import InputError, ScheduleError
from makespan.core.numbers import show
from makespan.formats.source import blaming, decode, load, name_of
from makespan.formats.strict_json import parse_json

BROKEN = 1


def register(subparsers: Subparsers) -> None:
    summary = "Replay a schedule from any source. Exits with 1, and names the rule, if it breaks one."
    parser = subparsers.add_parser("check", help="replay a schedule from any source", description=summary)
    parser.add_argument("instance", metavar="INSTANCE", help="Any file that solve reads.")
    parser.add_argument("result", metavar="RESULT", help="Result JSON, or a bare grouping of job ids.")
    add_instance_flags(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    if arguments.instance == arguments.result == "-":
        raise InputError("only one of the two files can be standard input")
    instance = read_instance(arguments.instance, arguments)
    file = source(arguments.result)
    try:
        with blaming(name_of(file)):
            text = decode(load(file), arguments.encoding, lambda notice: tell(f"note: {notice}"))
            verdict = check(instance, parse_json(text))
    except ScheduleError as error:
        tell(f"Not valid: {error}")
        return BROKEN
    print(f"Valid: every job runs once, by the rules, and the makespan is {show(verdict.makespan)}.")
    print(f"The check's own quick lower bound is {show(verdict.lower_bound)}.")
    if verdict.unverified:
        print(f"Not verified: {'; '.join(verdict.unverified)}.")
    return 0
