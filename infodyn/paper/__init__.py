"""The paper's results, recomputed. Start at `claims.verify`.

`claims` and `formulas` hold the checks, `evidence` the optima that they use, and
`symmetric_families` the optima within the paper's own families.
"""
