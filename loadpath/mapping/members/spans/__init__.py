"""Reads the spans, sections and bars of beams and slabs."""
