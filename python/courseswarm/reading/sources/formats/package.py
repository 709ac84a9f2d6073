"""The zip files that hold xlsx, xlsb and ods workbooks."""

import io
import zipfile
from typing import IO
from xml.etree import ElementTree


class Package:
    def __init__(self, data: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        self._parts = {name.replace("\\", "/").lower(): name for name in self._archive.namelist()}
        self.unpacked_sizes = [member.file_size for member in self._archive.infolist()]

    def __contains__(self, part: str) -> bool:
        return part in self._parts

    def open(self, part: str) -> IO[bytes]:
        return self._archive.open(self._parts[part])

    def elements(self, part: str) -> list[dict[str, str]]:
        return list(map(attributes, ElementTree.parse(self.open(part)).iter()))

    def linked(self, workbook: str, link: str) -> str:
        """The part that a link of `workbook.xml` or `workbook.bin` leads to."""
        links = self.elements(f"xl/_rels/{workbook}.rels")
        target = next(element["Target"] for element in links if element.get("Id") == link)
        return "xl/" + target.lower().removeprefix("/").removeprefix("xl/")


def attributes(element: ElementTree.Element) -> dict[str, str]:
    return {key.rpartition("}")[2]: value for key, value in element.items()}
