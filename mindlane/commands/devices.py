"""`mindlane devices`: what can be connected, and how it is wired."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from decoder.messages import UserError
from mindlane.console import show, warn
from mindlane.options import Data, Json

Remember = Annotated[
    str | None,
    typer.Option(metavar="SPEC", help="Connect to this source, and remember its channels= for every later use."),
]


def register(app: typer.Typer) -> None:
    app.command()(devices)


def devices(remember: Remember = None, data: Data = None, as_json: Json = False) -> None:
    """List headsets, serial ports and LSL streams."""
    from study.folder import data_folder

    if remember is None:
        _list(data_folder(data), as_json)
    else:
        _remember(remember, data_folder(data), as_json)


def _list(folder: Path, as_json: bool) -> None:
    from decoder.sources.discovery import discover
    from decoder.sources.wiring import OFF, load_wirings

    wirings, found = load_wirings(folder), discover()
    warn(*found.problems)
    sections = {
        "LSL streams": [
            (each.spec, f"{each.type}, {each.channels} channels at {each.rate_hz:g} Hz on {each.host}")
            for each in found.streams
        ],
        "Serial ports": [
            (port.name, "OpenBCI dongle" if port.is_openbci_dongle else port.description) for port in found.ports
        ],
        "Sources that you can name": [
            *((each.on_port("PORT") if each.needs_port else each.spec, each.title) for each in found.boards),
            ("osc:5000,network=yes", "Muse through Mind Monitor on a phone"),
        ],
        "Remembered wiring": [(name, ",".join(each or OFF for each in wiring)) for name, wiring in wirings.items()],
    }
    lines = []
    for title, rows in sections.items():
        lines += [title, *(f"  {left:<34} {right}".rstrip() for left, right in rows or [("none", "")])]
    show(asdict(found) | {"wiring": wirings}, "\n".join(lines), as_json)


def _remember(spec: str, folder: Path, as_json: bool) -> None:
    from decoder.acquisition import Acquisition
    from decoder.sources import open_source, parse_spec
    from decoder.sources.wiring import save_wiring

    if "channels" not in parse_spec(spec).options:
        raise UserError("Give a headset and its electrodes, as in --remember brainflow:ganglion,channels=C3,Cz,C4,-")
    with Acquisition(open_source(spec)) as acquisition:
        info = acquisition.info
    assert info.wiring is not None
    save_wiring(folder, info.device, info.wiring)
    show({"device": info.device, "wiring": info.wiring}, f"{info.device}: {', '.join(info.channels)}", as_json)
