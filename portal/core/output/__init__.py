"""Making what leaves the portal: files, PDFs, zips and the operator's own texts."""
