"""Files and frames of every form, as grids of cells."""
