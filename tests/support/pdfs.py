import pypdfium2
import zxingcpp


class Pdf:
    def __init__(self, content):
        self.pages = list(pypdfium2.PdfDocument(content))
        self.text = " ".join(
            " ".join(p.get_textpage().get_text_range() for p in self.pages).split()
        )

    @property
    def qr_codes(self):
        pictures = (page.render(scale=3).to_pil() for page in self.pages)
        return [
            code.text
            for picture in pictures
            for code in zxingcpp.read_barcodes(picture, zxingcpp.QRCode)
        ]
