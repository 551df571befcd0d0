"""The named datasets, with their credit and terms."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class DatasetInfo:
    """What `list_datasets` tells about a dataset.

    Attributes
    ----------
    description : str
        What the nodes and the edges are.
    nodes, edges : int
        How many there are.
    offline : bool
        Whether it comes with HyperNetX, or has to be downloaded.
    credit, terms : str
        Whom to cite, and what is known of the conditions of use.
    """

    description: str
    nodes: int
    edges: int
    offline: bool
    credit: str
    terms: str


_BENSON = "Benson, Abebe, Schaub, Jadbabaie and Kleinberg, PNAS 2018"
_UNSTATED = "No licence is stated; cite the source."
_SHIPPED = "Shipped with HyperNetX; cite the source."

# By domain: the description, the original source and the terms.
_DOMAINS = {
    "coauth": ("Authors of a publication", "DBLP; Microsoft Academic Graph", _UNSTATED),
    "NDC": ("Classes or substances of a drug", "the National Drug Code Directory", _UNSTATED),
    "contact": ("People in contact at a school", "SocioPatterns", "Non-commercial use only."),
    "email": ("Sender and recipients of an email", "the Enron corpus; SNAP", _UNSTATED),
    "tags": ("Tags of a question", "Stack Exchange", "Stack Exchange's terms apply."),
    "threads": ("Users in a thread", "Stack Exchange", "Stack Exchange's terms apply."),
}
# By the paper's name: the folder in ScHoLP-Data, and the counts after simplifying.
_PAPER = {
    "coauth-DBLP": ("coauth-DBLP", 1_831_126, 2_169_663),
    "coauth-Geology": ("coauth-MAG-Geology", 1_087_111, 908_516),
    "NDC-classes": ("NDC-classes", 1_149, 1_047),
    "NDC-substances": ("NDC-substances", 3_438, 6_264),
    "contact-high": ("contact-high-school", 327, 7_818),
    "contact-primary": ("contact-primary-school", 242, 12_704),
    "email-Enron": ("email-Enron", 143, 1_457),
    "email-Eu": ("email-Eu", 979, 24_399),
    "tags-ubuntu": ("tags-ask-ubuntu", 3_021, 145_053),
    "tags-math": ("tags-math-sx", 1_627, 169_259),
    "tags-SO": ("tags-stack-overflow", 49_945, 5_517_054),
    "threads-ubuntu": ("threads-ask-ubuntu", 90_054, 115_987),
    "threads-math": ("threads-math-sx", 153_806, 535_323),
    "threads-SO": ("threads-stack-overflow", 2_321_751, 8_589_420),
}
FOLDERS = {name: folder for name, (folder, _, _) in _PAPER.items()}


def _paper_dataset(name: str) -> DatasetInfo:
    description, source, terms = _DOMAINS[name.partition("-")[0]]
    _, nodes, edges = _PAPER[name]
    return DatasetInfo(description, nodes, edges, False, f"{_BENSON}; from {source}", terms)


CATALOG = {
    "lesmis": DatasetInfo(
        "Characters in a scene of Les Misérables",
        80,
        402,
        True,
        "Knuth, Stanford GraphBase",
        _SHIPPED,
    ),
    "davis": DatasetInfo(
        "Women at a social event", 18, 14, True, "Davis, Gardner and Gardner, 1941", _SHIPPED
    ),
    "genes": DatasetInfo("Genes linked to a disease", 12_368, 2_261, True, "DisGeNET", _SHIPPED),
    **{name: _paper_dataset(name) for name in _PAPER},
}
