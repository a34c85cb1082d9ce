"""Turns results into HTML, LaTeX and figures. It computes no numerics."""
