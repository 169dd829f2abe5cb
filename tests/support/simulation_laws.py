"""Goodness-of-fit checks of simulated cells against the exact law."""

import dataclasses

import numpy as np

import infodyn

UNEVEN = infodyn.Rates(u_m=0.3, u_p=0.1, d_m=0.2, d_p=0.6, r_m=1, r_p=0.7, s_m=0.05, s_p=0.15)
LAWS = {
    "all eight rates": (UNEVEN, None),
    "a given start": (UNEVEN, [0.1, 0.2, 0.3, 0.4]),
    "absorbing": (infodyn.Rates(r_p=1, d_p=0.4, r_m=0.4), [0.5, 0.5, 0, 0]),
    "two closed classes": (infodyn.Rates(r_m=1, r_p=0.5, s_m=0.2), [0.25] * 4),
}
DELAYS = (0, 0.5, 2, 6)
# Chance exceeds this once in 10,000 tables (chi-squared with three degrees of freedom).
CHI_SQUARED_LIMIT = 21.1


def misfit(counts, law):
    """Pearson's chi-squared; infinite if something impossible happened."""
    counts, expected = np.ravel(counts), np.ravel(law) * np.sum(counts)
    possible = expected > 0
    if counts[~possible].any():
        return np.inf
    return ((counts - expected)[possible] ** 2 / expected[possible]).sum()


def worst_misfit(tables, rates, p0):
    laws = infodyn.joint_distribution(rates, DELAYS, p0)
    return max(misfit(counts, law) for counts, law in zip(tables, laws, strict=True))


def wrong_circuits():
    """Every rate 10% too fast, and the two rates out of one state exchanged."""
    slow = infodyn.Rates.from_array(UNEVEN.to_array() / 1.1)
    return [slow, dataclasses.replace(UNEVEN, u_m=UNEVEN.s_m, s_m=UNEVEN.u_m)]
