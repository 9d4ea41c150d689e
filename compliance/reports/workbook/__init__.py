"""What all workbooks share: sheets, grids and outlines, written with openpyxl."""
