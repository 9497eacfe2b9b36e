"""A consumer's two ways out, which need no password: giving notice, and withdrawing.

Anyone can type any address into either page. So a request by itself does only what one click
undoes, and money moves or access ends only once it is *proved*: sent by someone who is signed in,
or confirmed with the link in its acknowledgement. Read `requests` first. `notices` and
`withdrawals` say what each kind does, with the help of `orders`.
"""
