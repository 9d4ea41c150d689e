"""Shows a result as text, workbook, chart or map. Nothing here decides a verdict."""
