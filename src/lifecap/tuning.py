"""Every constant of a bound that was chosen by simulation, and not derived.

Each has its reason, and the group of config/calibration.yaml that checks it. Counting uses none.
"""

# All have a scale, so the unit of time does not matter, and a free shape, so none promises more
# than the data show. Their early tails run from a constant rate (Gompertz) to almost a threshold
# (inverse Weibull), and their late tails from very short (Gompertz) to a power law.
# Checked by: plausible, outside, outside_mean.
USUAL_FAMILIES = ("weibull", "lognormal", "loglogistic", "inverse_weibull", "gompertz")

# A family is plausible if its AICc is this close to the best. That is a likelihood ratio of 20, so
# the true family is seldom left out. Checked by: plausible.
MAX_AICC_GAP = 6.0

# Failures found at the first inspection pull an estimated shape down. The prior leans back by this
# power of the shape, times their share: the least that brings both bounds near their level.
# Checked by: more_families.
LEAN_FOR_EARLY_FAILURES = 1.5

# Late entrants cannot rule out that most units fail before entry. The family ends there, so the
# prior leans that way, by this power, to stand in for what is cut off. Other families near that
# edge more slowly than the Weibull, and take twice as much. Checked by: late_entry.
LEAN_FOR_LATE_ENTRY = 0.3

# Where the prior of the Gompertz and Lomax families takes its quantiles, in standard deviations of
# the log failure times. Early on, all their members look exponential, so only later failures show
# the shape. Checked by: more_families.
GOMPERTZ_LOMAX_LANDMARKS = (0.0, 1.5)

# In a test between lots, the most surprising lot without failures counts as having so many. That
# gives about the mid-p-value. Checked by: lots.
FAILURES_FOR_NONE = 1 / 3

# With up to so many inspections an upper bound falls short, and with up to so many failures one
# end of δ's interval does. The answer warns of both. Checked by: other, reliability.
FEW_INSPECTIONS = 4
FEW_FAILURES_FOR_DELTA = 30
