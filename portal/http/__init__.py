"""What pages, admin and API share: audiences, sign-ins, languages, headers and forms."""
