"""What the rules that protect other stations' contours share.

`outline` draws a station's contour, and `sums` adds up the interference that it already suffers.
A rule states what each station may claim, `screening` sets aside those that are too far away, and
`search` finds the worst point of the others.
"""
