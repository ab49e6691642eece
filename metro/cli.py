"""The `metro` command. Results go to standard output, and all else to standard error."""

import gc
import io
import json
import os
import sys
import traceback
from pathlib import Path
from typing import Annotated

import typer

from metro.core.errors import InputError
from metro.core.text import Text, readable, render
from metro.core.version import __version__

DOES_NOT_CONFORM, BAD_INPUT, OUR_FAULT = 1, 2, 3
# Spelt out, so that `--help` need not load the methods.
_METHODS = (
    "calibration, calibration-plan, stability, instrument, test-plan, lot, dynamics, "
    "fit, type-test, transducer, influence, measure, channel, radiation"
)

app = typer.Typer(
    help="Calibrations by R 50.2.028-2003, instrument tests by GOST 8.508-84 and type tests by MI 3592-2017, "
    "with their reports.\n\n"
    "Start with [bold]metro new calibration my-study[/bold], then [bold]metro report my-study[/bold].",
    epilog="Exit status: 0 done, 1 does not conform, 2 bad input, 3 a fault in metro.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode="rich",
    context_settings={"help_option_names": ["-h", "--help"]},
)
Lang = Annotated[str | None, typer.Option(metavar="en|ru", help="Language. Overrides `language:` in the study.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON, with unrounded numbers.")]


def _show_version(asked: bool) -> None:
    if asked:
        print(f"metro {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    pass


@app.command()
def new(
    method: Annotated[
        str,
        typer.Argument(help=f"One of {_METHODS}."),
    ],
    folder: Annotated[Path, typer.Argument(help="Where to write. No file is overwritten.")] = Path(),
    lang: Annotated[str, typer.Option(metavar="en|ru", help="Language of the comments and of the report.")] = "en",
) -> None:
    """Write a commented study and a sample table that run as they are."""
    from metro.methods import catalogue
    from metro.reading.schema import to_language

    language = to_language(lang)
    study = catalogue.new(method, folder, lang=language)
    print(readable(str(study)))
    advice = Text(
        'The sample is simulated. Put in your own figures, then: metro report "{study}"',
        'Образец смоделирован. Впишите свои данные и выполните: metro report "{study}"',
    )
    print(advice.fill(study=str(study)).render(language), file=sys.stderr)


@app.command()
def run(
    study: Annotated[Path, typer.Argument(help="A study file, or a folder that holds study.yaml.")],
    as_json: Json = False,
    lang: Lang = None,
) -> None:
    """Compute a study and print a summary."""
    from metro.methods.result import Result
    from metro.methods.running import compute

    done = compute(study, lang)
    if as_json:
        _print_json(Result(done))
    else:
        from metro.reporting.terminal import print_summary

        print_summary(done)
    raise typer.Exit(DOES_NOT_CONFORM if done.outcome.verdict == "fail" else 0)


@app.command()
def report(
    studies: Annotated[
        list[Path], typer.Argument(metavar="STUDY...", help="Study files, or folders that hold study.yaml.")
    ],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Folder for the reports.", show_default="beside the study")
    ] = None,
    to: Annotated[str, typer.Option(metavar="html", help="Format of the document.")] = "html",
    lang: Lang = None,
) -> None:
    """Write each study's report: an HTML page, the executed notebook and the result as JSON."""
    from metro.reporting.reports import distinct_names, make_report
    from metro.reporting.terminal import progress_bar

    status = 0
    for study, name in distinct_names(studies, output).items():
        try:
            with progress_bar(name) as progress:
                made = make_report(study, output, name=name, to=to, lang=lang, progress=progress)
        except InputError as error:
            _complain(error)
            status = BAD_INPUT
            continue
        for path in made.files.values():
            print(readable(str(path)))
        status = max(status, DOES_NOT_CONFORM if made.result["verdict"] == "fail" else 0)
    raise typer.Exit(status)


@app.command()
def formulas(as_json: Json = False) -> None:
    """List the standards' formulas, and the functions that implement them."""
    from metro.methods import catalogue

    if as_json:
        _print_json(catalogue.formulas())
        return
    for entry in catalogue.formulas():
        print(f"{entry['id']:<15}{entry['title']}\n{'':<15}{', '.join(entry['functions'])}")


def _print_json(content: object) -> None:
    # Escaped, because a Windows shell re-encodes whatever is piped or redirected.
    print(json.dumps(content, indent=2, allow_nan=False))


def _complain(error: InputError) -> None:
    print(f"{render(Text('Error', 'Ошибка'), error.language)}: {error}", file=sys.stderr)


def main() -> None:
    # A small study is mostly imports. The collector would walk their objects again and again, and once more at exit.
    gc.set_threshold(200_000)
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # it opens every installed package to look for them
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        app(prog_name="metro")
    except InputError as error:
        _complain(error)
        sys.exit(BAD_INPUT)
    except Exception as error:
        if os.environ.get("METRO_DEBUG"):
            traceback.print_exc()
        print(
            f"This is a fault in metro, not in your files: {type(error).__name__}: {error}\n"
            "Please report it, with the study and the output under METRO_DEBUG=1.",
            file=sys.stderr,
        )
        sys.exit(OUR_FAULT)
    finally:
        gc.freeze()
