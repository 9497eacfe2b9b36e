"""Getting a seat to the right person: by an invitation, a list, a join link or its own link."""
