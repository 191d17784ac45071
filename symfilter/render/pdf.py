"""Runs pdflatex, without shell escape, in a folder of its own."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path

from symfilter.errors import SymfilterError

_INSTALL = (
    "install TeX Live or MiKTeX with circuitikz; on Debian or Ubuntu: apt install "
    "texlive-latex-extra texlive-pictures lmodern"
)
_SECONDS = 600


def compile_pdf(latex: str, pictures: Mapping[str, bytes]) -> bytes:
    program = shutil.which("pdflatex")
    if program is None:
        raise SymfilterError(f"pdflatex was not found: {_INSTALL}")
    command = [
        program,
        "-no-shell-escape",
        "-interaction=nonstopmode",
        "-halt-on-error",
        "main.tex",
    ]
    environment = {"SOURCE_DATE_EPOCH": "0", "buf_size": "5000000", **os.environ}
    with tempfile.TemporaryDirectory() as folder:
        for name, content in {"main.tex": latex.encode(), **pictures}.items():
            Path(folder, name).write_bytes(content)
        for _ in range(4):  # references and the widths of long tables settle over several runs
            try:
                run = subprocess.run(
                    command,
                    cwd=folder,
                    env=environment,
                    stdin=subprocess.DEVNULL,
                    capture_output=True,
                    timeout=_SECONDS,
                )
            except subprocess.TimeoutExpired:
                raise SymfilterError(
                    f"pdflatex ran for {_SECONDS} s: ask for fewer digits"
                ) from None
            log = run.stdout.decode(errors="replace")
            if run.returncode:
                cause = next(
                    (line for line in log.splitlines() if line.startswith("!")), log[-200:]
                )
                cure = _INSTALL if "not found" in cause else "try fewer digits or --detail brief"
                raise SymfilterError(f"pdflatex failed with '{cause.strip()}': {cure}")
            if "Rerun" not in log:
                break
        return Path(folder, "main.pdf").read_bytes()
