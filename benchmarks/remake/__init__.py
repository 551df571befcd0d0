"""The parts of the page that `paper.py` writes."""
