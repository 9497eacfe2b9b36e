"""The staff's pages for families and their seats."""
