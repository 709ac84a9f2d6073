"""From a cohort to flat arrays, through the native search, and back to a plan.

Each uses only those above it here. A test holds the code to that.

    arrays/        lists of lists, numberings and columns of codes
    instance/      a cohort and its history as the core's arrays
    wording.py     numbers, courses and times as people say them
    figures.py     what a plan achieves, as the core judges it
    violations.py  where it breaks the rules
    certificate/   the evidence for bounds, under the cohort's own names
    search/        options, the planner, the paper's methods, and bounds
    paths/         each student's courses in order, and when they finish
    changes.py     how a plan differs from the one before it
    reasons/       why a goal is not met, costly clashes, and waiting lists
    outcome.py     a plan with all of these, as the reports take it
    verification.py  whether a certificate proves what a summary claims
    editing/       changes by hand, and the live model that follows them
    advice/        meeting times for the core's advice, and its changes as courses and words
"""
