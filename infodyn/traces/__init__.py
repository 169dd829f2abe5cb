"""Measured data: two reporters, read in many cells over time.

`reading` turns a lab's table into `Traces`. `measured` gives their information with no model.
`fitting` finds the rates that explain them and checks that model. `presentation` draws and words
the result, and computes nothing.
"""
