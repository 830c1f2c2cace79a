"""Bars as centre lines, however an exporter wrote them."""
