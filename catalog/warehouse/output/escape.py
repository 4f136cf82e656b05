"""Users' text, made to stay text wherever it is shown."""

import re

from boundbook.catalog.common.text import printable

_LATEX = {character: f"\\{character}" for character in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": r"\textasciigrave{}",
    # After the `\\` that ends a row, these two would be taken for its options.
    "[": "{[}",
    "*": "{*}",
}
_GREEK = """alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho
    varsigma sigma tau upsilon varphi chi psi omega"""
_GREEK_CAPITALS = """A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P Sigma Sigma T Upsilon Phi
    X Psi Omega"""
_SIGNS = {
    "≤": "le",
    "≥": "ge",
    "≠": "ne",
    "×": "times",
    "±": "pm",
    "∞": "infty",
    "→": "to",
    "µ": "mu",
}
_SYMBOLS = {
    **{chr(ord("α") + place): name for place, name in enumerate(_GREEK.split())},
    **{chr(ord("Α") + place): name for place, name in enumerate(_GREEK_CAPITALS.split())},
    **_SIGNS,
}
_LATEX |= {sign: name if len(name) == 1 else f"$\\{name}$" for sign, name in _SYMBOLS.items()}
_LATEX |= {"–": r"\textendash{}", "—": r"\textemdash{}", "−": "$-$", "’": "'", "…": r"\dots{}"}
_LATEX_LETTERS = re.compile("[ -~À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿĀ-ăĆ-ďĒ-ėĚ-ěĞğİıŁ-ńŇňŐ-œŘ-śŞ-šŤťŮ-űŸ-ž]")
_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?")


def spreadsheet(text: str) -> str:
    """An apostrophe keeps a spreadsheet from taking the cell for a formula."""
    is_formula = text.lstrip()[:1] in tuple("=+-@") or text[:1] in tuple("\t\r")
    return f"'{text}" if is_formula and not _NUMBER.fullmatch(text) else text


def markdown(text: str) -> str:
    # An underscore inside a word starts no emphasis, and names are full of those.
    special = r"[\\`*\[\]|~$!#]|(?<![^\W_])_|_(?![^\W_])|:(?=//)|(?<=www)\.|@"
    escaped = re.sub(special, r"\\\g<0>", printable(text))
    return escaped.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def latex(text: str) -> str:
    """A character that pdfLaTeX cannot set without a package is given by its code point."""
    escaped = "".join(
        _LATEX.get(c) or (c if _LATEX_LETTERS.match(c) else f"U+{ord(c):04X}")
        for c in printable(text)
    )
    return re.sub("-(?=-)", "-{}", escaped)
