"""DTCC Positions and Values (POV) files: fixed-length records, in and out."""
