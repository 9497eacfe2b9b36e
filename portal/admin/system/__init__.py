"""The staff's pages for running the site: mail, webhooks, tokens, jobs and the audit log."""
