"""The forms that the customers' pages and the admin share. Read `base` first."""
