"""Who someone is: users, their passwords, tokens and mailed links, and the throttles on them.

Read `models` first, then `addresses`, whose rules about unconfirmed email addresses reach into most
other packages. `actors` names who is acting in an operation, and `locks` keeps an account as it is
while it is given something.

Nothing here reads a request or knows what a user has bought. Cookies and the check of who may open
a route are in `http`, and downloading or erasing an account is in `privacy`.
"""
