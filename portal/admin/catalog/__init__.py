"""The staff's pages for what is sold: types, access codes, discounts and the shop's front."""
