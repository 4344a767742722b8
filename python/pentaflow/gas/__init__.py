"""Makes the table of a real gas with CoolProp, by Bell, Wronski, Quoilin and Lemort.

A table has splines over x = ln(p/T) and y = ln T. `fluid` asks CoolProp, `continuation` fills in
the states that are no gas's, `fitting` finds the splines, and `table_file` writes them.
"""
