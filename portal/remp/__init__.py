"""Moving a site over from REMP CRM's database: `portal import remp`.

Start at `importing.py`, which lists the steps. `steps.py` runs one: it reads REMP's rows in
batches, and hands those that are new or changed to the step's module. That writes the portal's rows
directly, so nothing is mailed, announced or invoiced. `models.py` remembers what became of each
row, which makes a run repeatable and is also its report. `verifying.py` compares everyone's access
afterwards, and `renewals/` each card's next charge.
"""
