"""A solution for drivers and dispatchers: sheets, a workbook and maps."""
