"""Compiles the translations at build time, and puts the top-level data folders in the wheel."""

from pathlib import Path
from typing import Any

from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class DataFolders(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        for source in root.glob("translations/*/LC_MESSAGES/*.po"):
            with source.open("rb") as text, source.with_suffix(".mo").open("wb") as compiled:
                write_mo(compiled, read_po(text))
        if version == "editable":
            return  # An editable install reads the folders where they are.
        for path in [root / "migrations", root / "static", *root.glob("translations/*/*/*.mo")]:
            build_data["force_include"][str(path)] = f"portal/{path.relative_to(root).as_posix()}"
