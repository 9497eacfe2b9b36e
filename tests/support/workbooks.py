"""Builds workbooks from raw XML, in shapes that no library would write."""

from tests.support.statements import zipped

_LINK = '<Relationship Id="{0}" Type="http://example.com/{1}" Target="{2}"/>'


def xlsx(*sheets, strings="", styles="", book="", more=None):
    """Each sheet is the XML of its rows. The others are what their parts' roots hold."""
    numbers = range(len(sheets))
    listed = "".join(f'<sheet name="S{n}" r:id="s{n}"/>' for n in numbers)
    links = "".join(_LINK.format(f"s{n}", "worksheet", f"worksheets/{n}.xml") for n in numbers)
    parts = {
        "xl/workbook.xml": f'<workbook xmlns:r="r">{book}<sheets>{listed}</sheets></workbook>',
        "xl/_rels/workbook.xml.rels": f"<Relationships>{links}</Relationships>",
        "xl/sharedStrings.xml": f"<sst>{strings}</sst>",
        "xl/styles.xml": f"<styleSheet>{styles}</styleSheet>",
    }
    for number, rows in enumerate(sheets):
        parts[f"xl/worksheets/{number}.xml"] = (
            f"<worksheet><sheetData>{rows}</sheetData></worksheet>"
        )
    return zipped(parts | (more or {}))


def xlsx_row(*texts):
    cells = "".join(f'<c t="str"><v>{text}</v></c>' for text in texts)
    return f"<row>{cells}</row>"


def ods(content):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "content.xml": f"<office:document-content {spaces}>{content}</office:document-content>",
        }
    )


def ods_sheet(rows, name="People"):
    return f'<table:table table:name="{name}">{rows}</table:table>'


def ods_row(text, *, rows=1, columns=1):
    repeats = f'table:number-columns-repeated="{columns}"'
    cell = f"<table:table-cell {repeats}><text:p>{text}</text:p></table:table-cell>"
    return f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>'
