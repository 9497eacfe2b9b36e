- rule:
    name: P001
    message: The line is over 120 columns.
    flags: re.M
    patterns:
      - ^.{121}
