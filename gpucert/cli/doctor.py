"""`gpucert doctor`."""

import json
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from gpucert.cli import inputs
from gpucert.cli.console import print_json, stdout
from gpucert.cli.flags import JsonFlag
from gpucert.errors import GpucertError

if TYPE_CHECKING:
    from gpucert.backends.diagnosis import Diagnosis, Finding


def doctor(as_json: JsonFlag = False) -> None:
    """List versions, GPUs and usable back ends, and test the GPU if there is one."""
    from gpucert.backends.diagnosis import diagnose
    from gpucert.runs.progress import waiting

    with inputs.stdout_reserved(), waiting("Trying the back ends (on a GPU, this compiles them)"):
        diagnosis = diagnose()
    if as_json:
        print_json(json.dumps(_record(diagnosis), indent=2))
    else:
        _print(diagnosis)
    if faulty := [name for name, finding in diagnosis.backends.items() if finding.faulty]:
        raise GpucertError(f"{' and '.join(faulty)} failed on this machine. Certify with --backend cpu.")


def _record(diagnosis: "Diagnosis") -> dict[str, Any]:
    driver = diagnosis.driver
    return {
        "versions": diagnosis.versions,
        "driver": driver and {"cuda": "{}.{}".format(*driver.cuda), "fault": driver.fault},
        "devices": [asdict(device) for device in driver.devices] if driver else [],
        "backends": {
            name: {
                "usable": finding.usable,
                "obstacle": finding.obstacle and finding.obstacle._asdict(),
                "checks": [asdict(check) for check in finding.checks],
            }
            for name, finding in diagnosis.backends.items()
        },
    }


def _print(diagnosis: "Diagnosis") -> None:
    from rich.table import Table
    from rich.text import Text

    from gpucert.report.text import printable

    table = Table.grid(padding=(0, 2))
    table.add_column(style="bold", no_wrap=True)
    table.add_column(overflow="fold")
    table.add_row("Versions", ", ".join(" ".join(each) for each in diagnosis.versions.items()))
    driver = diagnosis.driver
    table.add_row("Driver", driver.fault or "runs CUDA {}.{}".format(*driver.cuda) if driver else "none")
    devices = [printable(device) for device in driver.devices] if driver else []
    table.add_row("GPUs", "\n".join(devices) or "none")
    table.add_row()
    for name, finding in diagnosis.backends.items():
        lines = [Text(printable(line), style) for line, style in _lines(finding)]
        table.add_row(name, Text("\n").join(lines))
    stdout().print(table)


def _lines(finding: "Finding") -> list[tuple[str, str]]:
    """Text and style."""
    if found := finding.obstacle:
        return [(f"not usable: {found.cause}", "red" if finding.faulty else "yellow"), (found.remedy, "")]
    lines = [("usable", "green") if finding.usable else ("not usable: it failed its self-test", "red")]
    for check in finding.checks:
        detail = f" ({check.error})" if check.error else ""
        lines.append(
            (f"ok      {check.name}", "") if check.passed else (f"FAILED  {check.name}{detail}", "red")
        )
    return lines
