"""The glossary's French index keeps in step with its tables."""

import re

from tools.execution import ROOT

TEXT = (ROOT / "book" / "glossary.md").read_text(encoding="utf-8")
TABLES, INDEX = TEXT.split("## French to English\n")
ENTRIES = dict(re.findall(r"^\*(.+?)\*.*?: (\[.*)", INDEX, re.M))
SECTIONS = {part.split("\n")[0].replace(" ", "-"): part for part in TABLES.split("\n## ")[1:]}


def test_every_french_term_is_in_the_index():
    translations = re.findall(r"^\| \*\*.* \| (.*) \|$", TABLES, re.M)
    terms = set(re.findall(r"\*([^*]+)\*", " ".join(translations)))
    assert len(terms) > 200
    assert terms - set(ENTRIES) == set()


def test_every_entry_leads_to_a_table_that_has_its_term():
    astray = [
        (term, anchor)
        for term, links in ENTRIES.items()
        for anchor in re.findall(r"\]\(#(.+?)\)", links)
        if term.lower() not in SECTIONS[anchor].lower()
    ]
    assert ENTRIES and astray == []
