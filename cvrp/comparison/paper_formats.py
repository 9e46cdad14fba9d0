"""The paper's table as Markdown and as LaTeX. Both escape all names, so none is read as markup."""

import re
import unicodedata

from cvrp.comparison.paper import BETTER, COLUMNS, WORSE, Cell, PaperTable, Row

# More methods than fit across a page continue in a further table.
_METHODS_PER_TABLE = 2
# A longer name of an instance is broken into lines.
_LONGEST_NAME = 20

_SYMBOLS = {char: "\\" + char for char in "&%$#_{}"} | {
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': r"\texttt{\char34}"},
    **{
        "[": "{[}",
        "]": "{]}",
        "*": "{*}",
        "`": r"\`{}",
        WORSE: r"$^\dagger$",
        BETTER: r"$^\ddagger$",
    },
    **{"ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "æ": r"\ae{}", "Æ": r"\AE{}", "œ": r"\oe{}"},
    **{"ł": r"\l{}", "Ł": r"\L{}", "\u0131": r"\i{}", "\u2013": "--", "\u2014": "---"},
}
_ACCENTS = {
    **{"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0306": "u"},
    **{"\u0307": ".", "\u0308": '"', "\u030a": "r", "\u030b": "H", "\u030c": "v", "\u0327": "c"},
}
_GREEK = "alpha beta gamma delta epsilon eta theta kappa mu nu pi rho sigma tau phi chi psi omega"
_SYMBOLS |= {
    unicodedata.lookup(f"greek small letter {own}"): f"$\\{own}$" for own in _GREEK.split()
}
_SYMBOLS["λ"] = r"$\lambda$"

_PREAMBLE = r"""% Needs \usepackage{booktabs}.
% With \usepackage{longtable} too, the table breaks across pages.
\begingroup\footnotesize\setlength{\tabcolsep}{3pt}
\ifdefined\longtable
  \def\cvrpbegin{\begin{longtable}}\def\cvrpend{\end{longtable}}\def\cvrphead{\endhead}
\else
  \def\cvrpbegin{\begin{tabular}}\def\cvrpend{\end{tabular}\par\medskip}\def\cvrphead{}
\fi
% pdfLaTeX shows the code point of a character that it has no font for.
\ifdefined\Umathcode\def\cvrpchar#1{\char"#1\relax}\else\def\cvrpchar#1{\texttt{<#1>}\allowbreak}\fi
\def\cvrpname#1#2#3{\parbox[#1]{#2}{#3}}
"""
DOCUMENT = r"""% The table on pages of its own: pdflatex paper.tex
\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{booktabs,longtable}
\begin{document}
\input{per_instance.tex}
\end{document}
"""


def markdown(table: PaperTable) -> str:
    """The table in Markdown, with each note as a paragraph below it."""

    def text(cell: str) -> str:
        cell = " ".join(cell.split()).replace("&", "&amp;").replace("<", "&lt;")
        return re.sub(r"([\\`*_\[\]|$~])", r"\\\1", cell)

    header = [text(f"{method}: {column}") for method in table.methods for column in COLUMNS]
    lines = [["instance", "best known", *header], ["---", *["--:"] * (1 + len(header))]]
    for row in (*table.rows, *table.footer):
        cells = (f"**{c.text}**" if c.is_best else c.text for own in row.cells for c in own)
        lines.append([text(row.name), row.best_known, *cells])
    notes = "".join(f"\n{text(note)}\n" for note in table.notes)
    return "".join(f"| {' | '.join(line)} |\n" for line in lines) + notes


def latex(table: PaperTable) -> str:
    """The table for ``\\input``, in parts that each fit across a page, and then the notes."""
    count = len(table.methods)
    step = 3 if _digits(table) <= 7 else _METHODS_PER_TABLE
    parts = [
        _part(table, range(first, min(first + step, count))) for first in range(0, count, step)
    ]
    notes = " ".join(map(_breakable, table.notes))
    return _PREAMBLE + "".join(parts) + f"{{\\raggedright\\noindent {notes}\\par}}\n\\endgroup\n"


def _digits(table: PaperTable) -> int:
    return max(len(own[1].text) for row in table.rows for own in row.cells)


def _part(table: PaperTable, methods: range) -> str:
    def line(row: Row) -> str:
        name = _escaped(row.name)
        if len(name) > _LONGEST_NAME < len(row.name) or "cvrpchar" in name:
            name = rf"\cvrpname{{t}}{{9em}}{{\raggedright {_breakable(row.name)}\strut}}"
        cells = [_cell(cell) for k in methods for cell in row.cells[k]]
        return " & ".join([name, _cell(Cell(row.best_known)), *cells]) + r" \\"

    boxes = (
        rf"\cvrpname{{b}}{{13em}}{{\centering {_breakable(table.methods[k])}}}" for k in methods
    )
    names = "".join(rf" & \multicolumn{{4}}{{c}}{{{box}}}" for box in boxes)
    rules = "".join(rf"\cmidrule(lr){{{3 + 4 * k}-{6 + 4 * k}}}" for k in range(len(methods)))
    header = " & ".join(["instance", "best known", *map(_escaped, COLUMNS * len(methods))])
    lines = [rf"\cvrpbegin{{lr{'rrrr' * len(methods)}}}", r"\toprule", rf"&{names} \\", rules]
    lines += [header + r" \\", r"\midrule", r"\cvrphead", *map(line, table.rows), r"\midrule"]
    return "\n".join([*lines, *map(line, table.footer), r"\bottomrule", r"\cvrpend", ""])


def _cell(cell: Cell) -> str:
    text = re.sub(r"^-(?=\d)", "$-$", _escaped(cell.text))
    return rf"\textbf{{{text}}}" if cell.is_best else text


def _breakable(text: str) -> str:
    """Escaped text in which a line may also end inside a long word."""
    words = text.split()
    pieces = (re.findall(r".{1,6}", w) if len(w) > 16 or not w.isascii() else [w] for w in words)
    return " ".join(r"\allowbreak{}".join(map(_escaped, own)) for own in pieces)


def _escaped(text: str) -> str:
    text = unicodedata.normalize("NFC", " ".join(text.split()))
    return re.sub(r"(?<=[-'!?,])(?=[-',])", "{}", "".join(map(_character, text)))


def _character(char: str) -> str:
    parts = unicodedata.normalize("NFD", char)
    letter, mark = parts[0], parts[1:]
    if char in _SYMBOLS:
        return _SYMBOLS[char]
    if letter.isascii() and letter.isalpha() and mark in _ACCENTS:
        return f"\\{_ACCENTS[mark]}{{{letter}}}"
    return char if char.isascii() and char.isprintable() else rf"\cvrpchar{{{ord(char):04X}}}"
