"""Reading lists of people as people save them, and writing tables that open in Excel."""
