"""Reads HTML as a browser would, without one."""

from html.parser import HTMLParser

HOSTILE_ID = """<img src=x onerror="alert(1)"></title><script>alert(2)</script>{{7*7}}$^$'&amp;"""


class Page(HTMLParser):
    """`tags` holds each tag's name and attributes, `text` the text, and `rows` each table row's cells."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.text, self.rows, self._in_cell = [], "", [], False
        self.feed(html)
        self.text = " ".join(self.text.split())
        self.rows = [[" ".join(cell.split()) for cell in row] for row in self.rows]

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))
        if tag == "tr":
            self.rows.append([])
        if tag in ("th", "td"):
            self.rows[-1].append("")
            self._in_cell = True

    def handle_endtag(self, tag):
        self._in_cell &= tag not in ("th", "td")
        self.text += " " * (tag in ("dt", "dd"))

    def handle_data(self, data):
        self.text += data
        if self._in_cell:
            self.rows[-1][-1] += data

    def attributes(self, name):
        return [attributes[name] for _, attributes in self.tags if name in attributes]

    def row(self, start):
        return next(cells[1:] for cells in self.rows if cells[0].startswith(start))


def figure(text):
    """The number in "$1,200", "−$5" or "12%"."""
    return float(text.replace("−", "-").translate(str.maketrans("", "", "$,%")))
