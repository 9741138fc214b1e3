"""`esocore decide` and `esocore census`."""

import sys
from argparse import ArgumentParser
from contextlib import closing
from pathlib import Path

from esocore import driver
from esocore.console import Console
from esocore.errors import UsageError
from esocore.runner import read_source
from esocore.turing.engine import TuringEngine
from esocore.turing.lab import certificate
from esocore.turing.lab.census import report, workers
from esocore.turing.lab.census.conduct import Census, conduct
from esocore.turing.lab.census.journal import Journal
from esocore.turing.lab.decide import DEFAULT_EFFORT, EFFORT, read_effort
from esocore.turing.lab.numerals import in_full, to_json
from esocore.turing.lab.verdict import Verdict, judge, pose, uphold

_MOST_STATES, _MOST_SYMBOLS = 25, 10  # what the standard text can name, with Z for halting
_MACHINE_OPTIONS = ("format", "tape", "max-rules", "max-source")


def decide(arguments: list[str]) -> int:
    """Give a verdict on the machine in a file, or check a certificate for it."""
    engine = TuringEngine()
    given = _decide_parser(engine).parse_args(arguments)
    for name in _MACHINE_OPTIONS:
        if (value := vars(given)[name]) is not None:
            engine.set(name, value)
    console = Console()
    source = read_source(given.file, engine.options.number("max-source"))
    program = driver.parse(engine, source, console)
    for warning in (*console.warnings, *program.warnings):
        print(warning, file=sys.stderr)
    problem = pose(engine, program, None)
    verdict = uphold(problem, given.check) if given.check else judge(problem, given.effort)
    print(_as_json(verdict) if given.json else _as_text(verdict))
    if given.certificate and verdict.certificate:
        certificate.save(verdict.certificate, given.certificate)
    elif given.certificate:
        print(f"{given.certificate} was not written: there is no proof to save.", file=sys.stderr)
    return 0


def census(arguments: list[str]) -> int:
    """Survey all machines of one size."""
    given = _census_parser().parse_args(arguments)
    _check_range("--states", given.states, 1, _MOST_STATES)
    _check_range("--symbols", given.symbols, 2, _MOST_SYMBOLS)
    _check_range("--workers", 1 if given.workers is None else given.workers, 1, 1024)
    wanted = Census(given.states, given.symbols, read_effort(given.effort))
    path = Path(given.journal or "esocore-census-{}x{}-effort-{}.jsonl".format(*wanted))
    if given.scheduler is None:
        pool = workers.local_processes(given.workers)
    else:
        pool = workers.dask_cluster(given.scheduler)
    with pool as executor, closing(report.ProgressLine(sys.stderr)) as progress:
        try:
            tally = conduct(wanted, executor, Journal(path, wanted._asdict()), progress)
        except KeyboardInterrupt:
            raise KeyboardInterrupt(f"interrupted: the same command resumes from {path}") from None
    print((report.as_json if given.json else report.as_text)(wanted, tally), flush=True)
    if not given.journal:
        path.unlink(missing_ok=True)
    return 0


def _as_json(verdict: Verdict) -> str:
    return to_json({name: value for name, value in vars(verdict).items() if value is not None})


def _as_text(verdict: Verdict) -> str:
    if verdict.steps is None or verdict.ones is None:
        return str(verdict)
    return f"{verdict}\n{in_full(verdict.steps, verdict.ones)}"


def _check_range(flag: str, value: int, low: int, high: int) -> None:
    if not low <= value <= high:
        raise UsageError(f"{flag} must be from {low} to {high}, not {value}")


def _parser(name: str, description: str, effort: int) -> ArgumentParser:
    parser = ArgumentParser(f"esocore {name}", description=description, allow_abbrev=False)
    summary = f"{EFFORT.help} (default: {effort})"
    parser.add_argument("--effort", default=effort, metavar=EFFORT.expects, help=summary)
    parser.add_argument("--json", action="store_true", help="write the outcome as JSON")
    return parser


def _decide_parser(engine: TuringEngine) -> ArgumentParser:
    parser = _parser("decide", "Find out whether a Turing machine halts.", DEFAULT_EFFORT)
    parser.add_argument("file", metavar="FILE", help="a machine; - is standard input")
    for option in map(engine.options.find, _MACHINE_OPTIONS):
        flag = f"--{option.name}"
        parser.add_argument(flag, dest=option.name, metavar=option.expects, help=option.help)
    either = parser.add_mutually_exclusive_group()
    either.add_argument("--certificate", metavar="OUT", help="save the proof, if there is one")
    either.add_argument("--check", metavar="SAVED", help="only check a saved proof for the machine")
    return parser


def _census_parser() -> ArgumentParser:
    parser = _parser("census", "Classify all Turing machines of one size.", 1)
    parser.add_argument("--states", type=int, required=True, metavar="N", help="besides the halt")
    parser.add_argument("--symbols", type=int, default=2, metavar="K", help="(default: 2)")
    parser.add_argument(
        "--journal",
        metavar="FILE",
        help="where to note progress, and resume from "
        "(default: a file in this folder, which is removed at the end)",
    )
    either = parser.add_mutually_exclusive_group()
    either.add_argument("--workers", type=int, metavar="N", help="processes (default: one a core)")
    either.add_argument("--scheduler", metavar="ADDRESS", help="work on this Dask cluster")
    return parser
