"""The analyses.

Made from the catalogue of settings. Do not edit: see docs/code.md.
"""

from . import results
from ._arguments import Data, File, Many, Number, Pairs
from ._tool import analyse


def fit(
    data: Data | None = None,
    *,
    example: str | None = None,
    model: str | None = None,
    anchor: str | None = None,
    prior: Pairs | None = None,
    baseline_priors: str | None = None,
    borrow: str | None = None,
    map_weight: Number | None = None,
    map_prior: File | None = None,
    covariate: Many | None = None,
    subgroup: Many | None = None,
    dose_curve: str | None = None,
    at: Pairs | None = None,
    include: Many | None = None,
    exclude: Many | None = None,
    prefer: str | None = None,
    event_times: str | None = None,
    frailty: Number | None = None,
    risk: str | None = None,
    baseline_risk: Number | None = None,
    horizon: Number | None = None,
    margin: Many | None = None,
    chains: Number | None = None,
    draws: Number | None = None,
    seed: Number | None = None,
    threads: Number | None = None,
    level: Number | None = None,
    dose: str | None = None,
    time_unit: str | None = None,
    column: Pairs | None = None,
    control: Many | None = None,
    treatment: Many | None = None,
    outcome: Many | None = None,
    where: Many | None = None,
    groups: File | None = None,
    sheet: str | None = None,
    header_line: Number | None = None,
    strata: Many | None = None,
    risk_window: Number | None = None,
    absent_rows: str | None = None,
    hidden_rows: str | None = None,
    repeated_figures: str | None = None,
    same_term: Many | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    leave_one_out: bool | None = None,
    cumulative: str | None = None,
    classical: bool | None = None,
    title: str | None = None,
    treatment_name: str | None = None,
    control_name: str | None = None,
    outcome_name: str | None = None,
    certainty: str | None = None,
    reasons: Many | None = None,
    analyst: str | None = None,
    date: str | None = None,
    since: File | None = None,
    out: File | None = None,
    save_draws: bool | None = None,
    settings: File | None = None,
) -> results.Fit:
    """One meta-analysis.

    Args:
        data: A pandas frame, a path, or a list of these, which are read as one.
        example: A built-in data set in place of DATA, with its own settings: oncology,
            historical, network, doses, patients, published or programme.
        model: Random effects or a common effect (default random; common for one trial
            alone).
        anchor: within (the default) compares arms only within trials. control,
            treatment or symmetric fits the paper's model, in which that arm's event
            hazard is exchangeable across trials.
        prior: A prior, such as 'effect=cauchy(0,0.37)' or
            'heterogeneity=empirical(adverse-events)'. It takes several, by name.
        baseline_priors: Fits the paper's model with these priors of the baseline
            hazards: auto (its default), vague or diabetes.
        borrow: Fits the paper's model and borrows from history: non-stratified (that
            model's default) or stratified; or none.
        map_weight: Fits the paper's model with this weight of the MAP prior, from 0 to
            1 (its default is 0.5).
        map_prior: A prior saved by `hazmeta map`.
        covariate: A trial-level number on which the log hazard ratio depends. It takes
            several.
        subgroup: A category of trials, or of patients in their own files, with a hazard
            ratio for each level. It takes several.
        dose_curve: The shape of that curve (default emax).
        at: Also give the ratio at this dose; or, in a network or with doses, give the
            ratios at this value of a covariate or subgroup. It takes several.
        include: Analyse only the trials so named. It takes several.
        exclude: Leave out a trial. It takes several.
        prefer: What to use where a trial has several: counts (the default), exposure or
            ratio.
        event_times: When events happen: unknown (the default), exponential (that of the
            paper's model), observed (the default beside patients' own times),
            immediate, 'early(2 weeks)', 'piecewise(0=5, 3 months=1)', 'weibull(K)', or
            weibull to estimate the shape.
        frailty: How far those prone to the event are prone to leave: the variance of a
            shared gamma frailty (default 0).
        risk: The risk to show: followed (the default for counts), competing (the
            default with other deaths or patients' own times) or nobody-leaves.
        baseline_risk: The control risk for absolute effects, from 0 to 1 (default that
            of the control arms).
        horizon: The time over which risks are given, such as '2 years' (default the
            median follow-up).
        margin: A hazard ratio to rule out: gives the probability of exceeding it, or
            the power against it. It takes several.
        chains: Markov chains (default 4).
        draws: Kept draws a chain (default 5000, or just enough where many fits are
            run).
        seed: The seed of the random numbers (default 1).
        threads: The most threads to use (default all cores); never changes a result.
        level: The probability of the intervals (default 0.95).
        dose: Fit a curve of doses, from this column; or, with arm, from the arms'
            names.
        time_unit: The unit of follow-up, if the header does not give it: days, weeks,
            months or years.
        column: The column for a role: trial, year, historical, outcome, subgroup,
            class, onset, dose, comparison, risk-of-bias, n-type, unit, hr, lower,
            upper, interval, log-hr, se, variance, o-e, arm, n, y, z, m, event-free,
            completed, competing, deaths, tau, exposure, mean-time, median-time,
            control.y and so on; for patients, patient, time, event, censored, entry. It
            takes several, by name.
        control: The name of the control arms (default control, placebo, comparator or
            0); in registry records, a word of their titles (default placebo). It takes
            several.
        treatment: The name of the treatment arms (default all others); in registry
            records, a word of their titles. It takes several.
        outcome: The outcome to read, where the file has several. It takes several.
        where: Keep the rows that meet this, also with != < <= > >=, or A;B for either
            value. ADSL's columns choose patients, and ADAE's events. It takes several.
        groups: With ADSL and ADAE: a table of grouped terms, such as FDA's medical
            queries; each group is an outcome.
        sheet: The worksheet, where several hold a table of trials.
        header_line: The line of the header, if another is taken for it.
        strata: A trial's rows under different values of this column hold different
            patients, and each is analysed as a trial. It takes several.
        risk_window: With ADSL and ADAE: how long after the last dose a patient is at
            risk, such as '14 days', or study for no such end (default up to 30 days).
        absent_rows: What it means that an arm has no row for an outcome, or a study
            none in ADAE.
        hidden_rows: What to do with the rows that a workbook hides or filters out.
        repeated_figures: Whether a trial that repeats another's control, all its arms
            or the others' sum has the same patients, which count once.
        same_term: Two names of one outcome, in registry records or in different files;
            the first is kept. It takes several.
        encoding: The encoding of text that is not Unicode or Windows-1252, such as gbk
            or shift_jis.
        decimal: The decimal mark, where a number such as 1,250 is ambiguous.
        leave_one_out: Also refit without each trial in turn.
        cumulative: Also refit as the trials accrue, in the order of this column.
        classical: Also print the Mantel-Haenszel, Peto, exact and beta-binomial
            estimates.
        title: The report's title.
        treatment_name: What a report calls the treatment (default its name in the
            data).
        control_name: What a report calls the control (default its name in the data).
        outcome_name: What a report calls the outcome (default its name in the data).
        certainty: Your own GRADE rating, for the summary of findings: high, moderate,
            low or 'very low'.
        reasons: A reason for that rating, such as imprecision. It takes several.
        analyst: Who did the analysis, for the report's title page.
        date: The report's date; without this it has none.
        since: Also say what has changed since the run in this folder.
        out: A folder for the report, figures, tables and settings.
        save_draws: With --out: also write the draws as CmdStan CSV.
        settings: A TOML file of these options.
    """
    return results.Fit(*analyse("fit", **locals()))


def check(
    data: Data | None = None,
    *,
    example: str | None = None,
    model: str | None = None,
    anchor: str | None = None,
    prior: Pairs | None = None,
    baseline_priors: str | None = None,
    borrow: str | None = None,
    map_weight: Number | None = None,
    map_prior: File | None = None,
    covariate: Many | None = None,
    subgroup: Many | None = None,
    dose_curve: str | None = None,
    at: Pairs | None = None,
    include: Many | None = None,
    exclude: Many | None = None,
    prefer: str | None = None,
    event_times: str | None = None,
    frailty: Number | None = None,
    risk: str | None = None,
    baseline_risk: Number | None = None,
    horizon: Number | None = None,
    margin: Many | None = None,
    chains: Number | None = None,
    draws: Number | None = None,
    seed: Number | None = None,
    threads: Number | None = None,
    level: Number | None = None,
    dose: str | None = None,
    time_unit: str | None = None,
    column: Pairs | None = None,
    control: Many | None = None,
    treatment: Many | None = None,
    outcome: Many | None = None,
    where: Many | None = None,
    groups: File | None = None,
    sheet: str | None = None,
    header_line: Number | None = None,
    strata: Many | None = None,
    risk_window: Number | None = None,
    absent_rows: str | None = None,
    hidden_rows: str | None = None,
    repeated_figures: str | None = None,
    same_term: Many | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    reference: str | None = None,
    settings: File | None = None,
) -> results.Check:
    """How the data are read. It fits nothing.

    Args:
        data: A pandas frame, a path, or a list of these, which are read as one.
        example: A built-in data set in place of DATA, with its own settings: oncology,
            historical, network, doses, patients, published or programme.
        model: Random effects or a common effect (default random; common for one trial
            alone).
        anchor: within (the default) compares arms only within trials. control,
            treatment or symmetric fits the paper's model, in which that arm's event
            hazard is exchangeable across trials.
        prior: A prior, such as 'effect=cauchy(0,0.37)' or
            'heterogeneity=empirical(adverse-events)'. It takes several, by name.
        baseline_priors: Fits the paper's model with these priors of the baseline
            hazards: auto (its default), vague or diabetes.
        borrow: Fits the paper's model and borrows from history: non-stratified (that
            model's default) or stratified; or none.
        map_weight: Fits the paper's model with this weight of the MAP prior, from 0 to
            1 (its default is 0.5).
        map_prior: A prior saved by `hazmeta map`.
        covariate: A trial-level number on which the log hazard ratio depends. It takes
            several.
        subgroup: A category of trials, or of patients in their own files, with a hazard
            ratio for each level. It takes several.
        dose_curve: The shape of that curve (default emax).
        at: Also give the ratio at this dose; or, in a network or with doses, give the
            ratios at this value of a covariate or subgroup. It takes several.
        include: Analyse only the trials so named. It takes several.
        exclude: Leave out a trial. It takes several.
        prefer: What to use where a trial has several: counts (the default), exposure or
            ratio.
        event_times: When events happen: unknown (the default), exponential (that of the
            paper's model), observed (the default beside patients' own times),
            immediate, 'early(2 weeks)', 'piecewise(0=5, 3 months=1)', 'weibull(K)', or
            weibull to estimate the shape.
        frailty: How far those prone to the event are prone to leave: the variance of a
            shared gamma frailty (default 0).
        risk: The risk to show: followed (the default for counts), competing (the
            default with other deaths or patients' own times) or nobody-leaves.
        baseline_risk: The control risk for absolute effects, from 0 to 1 (default that
            of the control arms).
        horizon: The time over which risks are given, such as '2 years' (default the
            median follow-up).
        margin: A hazard ratio to rule out: gives the probability of exceeding it, or
            the power against it. It takes several.
        chains: Markov chains (default 4).
        draws: Kept draws a chain (default 5000, or just enough where many fits are
            run).
        seed: The seed of the random numbers (default 1).
        threads: The most threads to use (default all cores); never changes a result.
        level: The probability of the intervals (default 0.95).
        dose: Fit a curve of doses, from this column; or, with arm, from the arms'
            names.
        time_unit: The unit of follow-up, if the header does not give it: days, weeks,
            months or years.
        column: The column for a role: trial, year, historical, outcome, subgroup,
            class, onset, dose, comparison, risk-of-bias, n-type, unit, hr, lower,
            upper, interval, log-hr, se, variance, o-e, arm, n, y, z, m, event-free,
            completed, competing, deaths, tau, exposure, mean-time, median-time,
            control.y and so on; for patients, patient, time, event, censored, entry. It
            takes several, by name.
        control: The name of the control arms (default control, placebo, comparator or
            0); in registry records, a word of their titles (default placebo). It takes
            several.
        treatment: The name of the treatment arms (default all others); in registry
            records, a word of their titles. It takes several.
        outcome: The outcome to read, where the file has several. It takes several.
        where: Keep the rows that meet this, also with != < <= > >=, or A;B for either
            value. ADSL's columns choose patients, and ADAE's events. It takes several.
        groups: With ADSL and ADAE: a table of grouped terms, such as FDA's medical
            queries; each group is an outcome.
        sheet: The worksheet, where several hold a table of trials.
        header_line: The line of the header, if another is taken for it.
        strata: A trial's rows under different values of this column hold different
            patients, and each is analysed as a trial. It takes several.
        risk_window: With ADSL and ADAE: how long after the last dose a patient is at
            risk, such as '14 days', or study for no such end (default up to 30 days).
        absent_rows: What it means that an arm has no row for an outcome, or a study
            none in ADAE.
        hidden_rows: What to do with the rows that a workbook hides or filters out.
        repeated_figures: Whether a trial that repeats another's control, all its arms
            or the others' sum has the same patients, which count once.
        same_term: Two names of one outcome, in registry records or in different files;
            the first is kept. It takes several.
        encoding: The encoding of text that is not Unicode or Windows-1252, such as gbk
            or shift_jis.
        decimal: The decimal mark, where a number such as 1,250 is ambiguous.
        reference: Take the data as a network, against this treatment (for network, by
            default the control, or else the treatment in most trials).
        settings: A TOML file of these options.
    """
    return results.Check(*analyse("check", **locals()))


def sensitivity(
    data: Data | None = None,
    *,
    example: str | None = None,
    model: str | None = None,
    anchor: str | None = None,
    prior: Pairs | None = None,
    baseline_priors: str | None = None,
    borrow: str | None = None,
    map_weight: Number | None = None,
    map_prior: File | None = None,
    covariate: Many | None = None,
    subgroup: Many | None = None,
    dose_curve: str | None = None,
    at: Pairs | None = None,
    include: Many | None = None,
    exclude: Many | None = None,
    prefer: str | None = None,
    event_times: str | None = None,
    frailty: Number | None = None,
    risk: str | None = None,
    baseline_risk: Number | None = None,
    horizon: Number | None = None,
    margin: Many | None = None,
    chains: Number | None = None,
    draws: Number | None = None,
    seed: Number | None = None,
    threads: Number | None = None,
    level: Number | None = None,
    dose: str | None = None,
    time_unit: str | None = None,
    column: Pairs | None = None,
    control: Many | None = None,
    treatment: Many | None = None,
    outcome: Many | None = None,
    where: Many | None = None,
    groups: File | None = None,
    sheet: str | None = None,
    header_line: Number | None = None,
    strata: Many | None = None,
    risk_window: Number | None = None,
    absent_rows: str | None = None,
    hidden_rows: str | None = None,
    repeated_figures: str | None = None,
    same_term: Many | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    vary: Pairs | None = None,
    reference: str | None = None,
    title: str | None = None,
    treatment_name: str | None = None,
    control_name: str | None = None,
    outcome_name: str | None = None,
    analyst: str | None = None,
    date: str | None = None,
    since: File | None = None,
    out: File | None = None,
    settings: File | None = None,
) -> results.Sensitivity:
    """The same analysis across models and priors.

    Args:
        data: A pandas frame, a path, or a list of these, which are read as one.
        example: A built-in data set in place of DATA, with its own settings: oncology,
            historical, network, doses, patients, published or programme.
        model: Random effects or a common effect (default random; common for one trial
            alone).
        anchor: within (the default) compares arms only within trials. control,
            treatment or symmetric fits the paper's model, in which that arm's event
            hazard is exchangeable across trials.
        prior: A prior, such as 'effect=cauchy(0,0.37)' or
            'heterogeneity=empirical(adverse-events)'. It takes several, by name.
        baseline_priors: Fits the paper's model with these priors of the baseline
            hazards: auto (its default), vague or diabetes.
        borrow: Fits the paper's model and borrows from history: non-stratified (that
            model's default) or stratified; or none.
        map_weight: Fits the paper's model with this weight of the MAP prior, from 0 to
            1 (its default is 0.5).
        map_prior: A prior saved by `hazmeta map`.
        covariate: A trial-level number on which the log hazard ratio depends. It takes
            several.
        subgroup: A category of trials, or of patients in their own files, with a hazard
            ratio for each level. It takes several.
        dose_curve: The shape of that curve (default emax).
        at: Also give the ratio at this dose; or, in a network or with doses, give the
            ratios at this value of a covariate or subgroup. It takes several.
        include: Analyse only the trials so named. It takes several.
        exclude: Leave out a trial. It takes several.
        prefer: What to use where a trial has several: counts (the default), exposure or
            ratio.
        event_times: When events happen: unknown (the default), exponential (that of the
            paper's model), observed (the default beside patients' own times),
            immediate, 'early(2 weeks)', 'piecewise(0=5, 3 months=1)', 'weibull(K)', or
            weibull to estimate the shape.
        frailty: How far those prone to the event are prone to leave: the variance of a
            shared gamma frailty (default 0).
        risk: The risk to show: followed (the default for counts), competing (the
            default with other deaths or patients' own times) or nobody-leaves.
        baseline_risk: The control risk for absolute effects, from 0 to 1 (default that
            of the control arms).
        horizon: The time over which risks are given, such as '2 years' (default the
            median follow-up).
        margin: A hazard ratio to rule out: gives the probability of exceeding it, or
            the power against it. It takes several.
        chains: Markov chains (default 4).
        draws: Kept draws a chain (default 5000, or just enough where many fits are
            run).
        seed: The seed of the random numbers (default 1).
        threads: The most threads to use (default all cores); never changes a result.
        level: The probability of the intervals (default 0.95).
        dose: Fit a curve of doses, from this column; or, with arm, from the arms'
            names.
        time_unit: The unit of follow-up, if the header does not give it: days, weeks,
            months or years.
        column: The column for a role: trial, year, historical, outcome, subgroup,
            class, onset, dose, comparison, risk-of-bias, n-type, unit, hr, lower,
            upper, interval, log-hr, se, variance, o-e, arm, n, y, z, m, event-free,
            completed, competing, deaths, tau, exposure, mean-time, median-time,
            control.y and so on; for patients, patient, time, event, censored, entry. It
            takes several, by name.
        control: The name of the control arms (default control, placebo, comparator or
            0); in registry records, a word of their titles (default placebo). It takes
            several.
        treatment: The name of the treatment arms (default all others); in registry
            records, a word of their titles. It takes several.
        outcome: The outcome to read, where the file has several. It takes several.
        where: Keep the rows that meet this, also with != < <= > >=, or A;B for either
            value. ADSL's columns choose patients, and ADAE's events. It takes several.
        groups: With ADSL and ADAE: a table of grouped terms, such as FDA's medical
            queries; each group is an outcome.
        sheet: The worksheet, where several hold a table of trials.
        header_line: The line of the header, if another is taken for it.
        strata: A trial's rows under different values of this column hold different
            patients, and each is analysed as a trial. It takes several.
        risk_window: With ADSL and ADAE: how long after the last dose a patient is at
            risk, such as '14 days', or study for no such end (default up to 30 days).
        absent_rows: What it means that an arm has no row for an outcome, or a study
            none in ADAE.
        hidden_rows: What to do with the rows that a workbook hides or filters out.
        repeated_figures: Whether a trial that repeats another's control, all its arms
            or the others' sum has the same patients, which count once.
        same_term: Two names of one outcome, in registry records or in different files;
            the first is kept. It takes several.
        encoding: The encoding of text that is not Unicode or Windows-1252, such as gbk
            or shift_jis.
        decimal: The decimal mark, where a number such as 1,250 is ambiguous.
        vary: Values to try for a prior, model, anchor, borrow, map-weight, frailty,
            event-times or dose-curve; several are crossed. It takes several.
        reference: Take the data as a network, against this treatment (for network, by
            default the control, or else the treatment in most trials).
        title: The report's title.
        treatment_name: What a report calls the treatment (default its name in the
            data).
        control_name: What a report calls the control (default its name in the data).
        outcome_name: What a report calls the outcome (default its name in the data).
        analyst: Who did the analysis, for the report's title page.
        date: The report's date; without this it has none.
        since: Also say what has changed since the run in this folder.
        out: A folder for the report, figures, tables and settings.
        settings: A TOML file of these options.
    """
    return results.Sensitivity(*analyse("sensitivity", **locals()))


def network(
    data: Data | None = None,
    *,
    example: str | None = None,
    model: str | None = None,
    prior: Pairs | None = None,
    covariate: Many | None = None,
    subgroup: Many | None = None,
    dose_curve: str | None = None,
    at: Pairs | None = None,
    include: Many | None = None,
    exclude: Many | None = None,
    prefer: str | None = None,
    event_times: str | None = None,
    frailty: Number | None = None,
    risk: str | None = None,
    baseline_risk: Number | None = None,
    horizon: Number | None = None,
    margin: Many | None = None,
    chains: Number | None = None,
    draws: Number | None = None,
    seed: Number | None = None,
    threads: Number | None = None,
    level: Number | None = None,
    dose: str | None = None,
    time_unit: str | None = None,
    column: Pairs | None = None,
    control: Many | None = None,
    treatment: Many | None = None,
    outcome: Many | None = None,
    where: Many | None = None,
    groups: File | None = None,
    sheet: str | None = None,
    header_line: Number | None = None,
    strata: Many | None = None,
    risk_window: Number | None = None,
    absent_rows: str | None = None,
    hidden_rows: str | None = None,
    repeated_figures: str | None = None,
    same_term: Many | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    reference: str | None = None,
    split: Many | None = None,
    title: str | None = None,
    outcome_name: str | None = None,
    certainty: str | None = None,
    reasons: Many | None = None,
    rating: Pairs | None = None,
    analyst: str | None = None,
    date: str | None = None,
    since: File | None = None,
    out: File | None = None,
    save_draws: bool | None = None,
    settings: File | None = None,
) -> results.Network:
    """Three or more treatments at once.

    Args:
        data: A pandas frame, a path, or a list of these, which are read as one.
        example: A built-in data set in place of DATA, with its own settings: oncology,
            historical, network, doses, patients, published or programme.
        model: Random effects or a common effect (default random; common for one trial
            alone).
        prior: A prior, such as 'effect=cauchy(0,0.37)' or
            'heterogeneity=empirical(adverse-events)'. It takes several, by name.
        covariate: A trial-level number on which the log hazard ratio depends. It takes
            several.
        subgroup: A category of trials, or of patients in their own files, with a hazard
            ratio for each level. It takes several.
        dose_curve: The shape of that curve (default emax).
        at: Also give the ratio at this dose; or, in a network or with doses, give the
            ratios at this value of a covariate or subgroup. It takes several.
        include: Analyse only the trials so named. It takes several.
        exclude: Leave out a trial. It takes several.
        prefer: What to use where a trial has several: counts (the default), exposure or
            ratio.
        event_times: When events happen: unknown (the default), exponential (that of the
            paper's model), observed (the default beside patients' own times),
            immediate, 'early(2 weeks)', 'piecewise(0=5, 3 months=1)', 'weibull(K)', or
            weibull to estimate the shape.
        frailty: How far those prone to the event are prone to leave: the variance of a
            shared gamma frailty (default 0).
        risk: The risk to show: followed (the default for counts), competing (the
            default with other deaths or patients' own times) or nobody-leaves.
        baseline_risk: The control risk for absolute effects, from 0 to 1 (default that
            of the control arms).
        horizon: The time over which risks are given, such as '2 years' (default the
            median follow-up).
        margin: A hazard ratio to rule out: gives the probability of exceeding it, or
            the power against it. It takes several.
        chains: Markov chains (default 4).
        draws: Kept draws a chain (default 5000, or just enough where many fits are
            run).
        seed: The seed of the random numbers (default 1).
        threads: The most threads to use (default all cores); never changes a result.
        level: The probability of the intervals (default 0.95).
        dose: Fit a curve of doses, from this column; or, with arm, from the arms'
            names.
        time_unit: The unit of follow-up, if the header does not give it: days, weeks,
            months or years.
        column: The column for a role: trial, year, historical, outcome, subgroup,
            class, onset, dose, comparison, risk-of-bias, n-type, unit, hr, lower,
            upper, interval, log-hr, se, variance, o-e, arm, n, y, z, m, event-free,
            completed, competing, deaths, tau, exposure, mean-time, median-time,
            control.y and so on; for patients, patient, time, event, censored, entry. It
            takes several, by name.
        control: The name of the control arms (default control, placebo, comparator or
            0); in registry records, a word of their titles (default placebo). It takes
            several.
        treatment: The name of the treatment arms (default all others); in registry
            records, a word of their titles. It takes several.
        outcome: The outcome to read, where the file has several. It takes several.
        where: Keep the rows that meet this, also with != < <= > >=, or A;B for either
            value. ADSL's columns choose patients, and ADAE's events. It takes several.
        groups: With ADSL and ADAE: a table of grouped terms, such as FDA's medical
            queries; each group is an outcome.
        sheet: The worksheet, where several hold a table of trials.
        header_line: The line of the header, if another is taken for it.
        strata: A trial's rows under different values of this column hold different
            patients, and each is analysed as a trial. It takes several.
        risk_window: With ADSL and ADAE: how long after the last dose a patient is at
            risk, such as '14 days', or study for no such end (default up to 30 days).
        absent_rows: What it means that an arm has no row for an outcome, or a study
            none in ADAE.
        hidden_rows: What to do with the rows that a workbook hides or filters out.
        repeated_figures: Whether a trial that repeats another's control, all its arms
            or the others' sum has the same patients, which count once.
        same_term: Two names of one outcome, in registry records or in different files;
            the first is kept. It takes several.
        encoding: The encoding of text that is not Unicode or Windows-1252, such as gbk
            or shift_jis.
        decimal: The decimal mark, where a number such as 1,250 is ambiguous.
        reference: Take the data as a network, against this treatment (for network, by
            default the control, or else the treatment in most trials).
        split: Set a comparison's direct evidence against its indirect evidence. It
            takes several.
        title: The report's title.
        outcome_name: What a report calls the outcome (default its name in the data).
        certainty: Your own GRADE rating, for the summary of findings: high, moderate,
            low or 'very low'.
        reasons: A reason for that rating, such as imprecision. It takes several.
        rating: Your GRADE rating of one treatment of a network, or of one flagged
            outcome, with any reasons. It takes several, by name.
        analyst: Who did the analysis, for the report's title page.
        date: The report's date; without this it has none.
        since: Also say what has changed since the run in this folder.
        out: A folder for the report, figures, tables and settings.
        save_draws: With --out: also write the draws as CmdStan CSV.
        settings: A TOML file of these options.
    """
    return results.Network(*analyse("network", **locals()))


def screen(
    data: Data | None = None,
    *,
    example: str | None = None,
    model: str | None = None,
    anchor: str | None = None,
    prior: Pairs | None = None,
    baseline_priors: str | None = None,
    borrow: str | None = None,
    map_weight: Number | None = None,
    map_prior: File | None = None,
    covariate: Many | None = None,
    subgroup: Many | None = None,
    include: Many | None = None,
    exclude: Many | None = None,
    prefer: str | None = None,
    event_times: str | None = None,
    frailty: Number | None = None,
    risk: str | None = None,
    baseline_risk: Number | None = None,
    horizon: Number | None = None,
    margin: Many | None = None,
    chains: Number | None = None,
    draws: Number | None = None,
    seed: Number | None = None,
    threads: Number | None = None,
    level: Number | None = None,
    time_unit: str | None = None,
    column: Pairs | None = None,
    control: Many | None = None,
    treatment: Many | None = None,
    outcome: Many | None = None,
    where: Many | None = None,
    groups: File | None = None,
    sheet: str | None = None,
    header_line: Number | None = None,
    strata: Many | None = None,
    risk_window: Number | None = None,
    absent_rows: str | None = None,
    hidden_rows: str | None = None,
    repeated_figures: str | None = None,
    same_term: Many | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    false_discovery_rate: Number | None = None,
    title: str | None = None,
    treatment_name: str | None = None,
    control_name: str | None = None,
    rating: Pairs | None = None,
    analyst: str | None = None,
    date: str | None = None,
    since: File | None = None,
    out: File | None = None,
    settings: File | None = None,
) -> results.Screen:
    """Every outcome, with harms flagged.

    Args:
        data: A pandas frame, a path, or a list of these, which are read as one.
        example: A built-in data set in place of DATA, with its own settings: oncology,
            historical, network, doses, patients, published or programme.
        model: Random effects or a common effect (default random; common for one trial
            alone).
        anchor: within (the default) compares arms only within trials. control,
            treatment or symmetric fits the paper's model, in which that arm's event
            hazard is exchangeable across trials.
        prior: A prior, such as 'effect=cauchy(0,0.37)' or
            'heterogeneity=empirical(adverse-events)'. It takes several, by name.
        baseline_priors: Fits the paper's model with these priors of the baseline
            hazards: auto (its default), vague or diabetes.
        borrow: Fits the paper's model and borrows from history: non-stratified (that
            model's default) or stratified; or none.
        map_weight: Fits the paper's model with this weight of the MAP prior, from 0 to
            1 (its default is 0.5).
        map_prior: A prior saved by `hazmeta map`.
        covariate: A trial-level number on which the log hazard ratio depends. It takes
            several.
        subgroup: A category of trials, or of patients in their own files, with a hazard
            ratio for each level. It takes several.
        include: Analyse only the trials so named. It takes several.
        exclude: Leave out a trial. It takes several.
        prefer: What to use where a trial has several: counts (the default), exposure or
            ratio.
        event_times: When events happen: unknown (the default), exponential (that of the
            paper's model), observed (the default beside patients' own times),
            immediate, 'early(2 weeks)', 'piecewise(0=5, 3 months=1)', 'weibull(K)', or
            weibull to estimate the shape.
        frailty: How far those prone to the event are prone to leave: the variance of a
            shared gamma frailty (default 0).
        risk: The risk to show: followed (the default for counts), competing (the
            default with other deaths or patients' own times) or nobody-leaves.
        baseline_risk: The control risk for absolute effects, from 0 to 1 (default that
            of the control arms).
        horizon: The time over which risks are given, such as '2 years' (default the
            median follow-up).
        margin: A hazard ratio to rule out: gives the probability of exceeding it, or
            the power against it. It takes several.
        chains: Markov chains (default 4).
        draws: Kept draws a chain (default 5000, or just enough where many fits are
            run).
        seed: The seed of the random numbers (default 1).
        threads: The most threads to use (default all cores); never changes a result.
        level: The probability of the intervals (default 0.95).
        time_unit: The unit of follow-up, if the header does not give it: days, weeks,
            months or years.
        column: The column for a role: trial, year, historical, outcome, subgroup,
            class, onset, dose, comparison, risk-of-bias, n-type, unit, hr, lower,
            upper, interval, log-hr, se, variance, o-e, arm, n, y, z, m, event-free,
            completed, competing, deaths, tau, exposure, mean-time, median-time,
            control.y and so on; for patients, patient, time, event, censored, entry. It
            takes several, by name.
        control: The name of the control arms (default control, placebo, comparator or
            0); in registry records, a word of their titles (default placebo). It takes
            several.
        treatment: The name of the treatment arms (default all others); in registry
            records, a word of their titles. It takes several.
        outcome: The outcome to read, where the file has several. It takes several.
        where: Keep the rows that meet this, also with != < <= > >=, or A;B for either
            value. ADSL's columns choose patients, and ADAE's events. It takes several.
        groups: With ADSL and ADAE: a table of grouped terms, such as FDA's medical
            queries; each group is an outcome.
        sheet: The worksheet, where several hold a table of trials.
        header_line: The line of the header, if another is taken for it.
        strata: A trial's rows under different values of this column hold different
            patients, and each is analysed as a trial. It takes several.
        risk_window: With ADSL and ADAE: how long after the last dose a patient is at
            risk, such as '14 days', or study for no such end (default up to 30 days).
        absent_rows: What it means that an arm has no row for an outcome, or a study
            none in ADAE.
        hidden_rows: What to do with the rows that a workbook hides or filters out.
        repeated_figures: Whether a trial that repeats another's control, all its arms
            or the others' sum has the same patients, which count once.
        same_term: Two names of one outcome, in registry records or in different files;
            the first is kept. It takes several.
        encoding: The encoding of text that is not Unicode or Windows-1252, such as gbk
            or shift_jis.
        decimal: The decimal mark, where a number such as 1,250 is ambiguous.
        false_discovery_rate: The most that the expected share of false flags may be
            (default 0.1).
        title: The report's title.
        treatment_name: What a report calls the treatment (default its name in the
            data).
        control_name: What a report calls the control (default its name in the data).
        rating: Your GRADE rating of one treatment of a network, or of one flagged
            outcome, with any reasons. It takes several, by name.
        analyst: Who did the analysis, for the report's title page.
        date: The report's date; without this it has none.
        since: Also say what has changed since the run in this folder.
        out: A folder for the report, figures, tables and settings.
        settings: A TOML file of these options.
    """
    return results.Screen(*analyse("screen", **locals()))


def safety(
    data: Data | None = None,
    *,
    example: str | None = None,
    model: str | None = None,
    anchor: str | None = None,
    prior: Pairs | None = None,
    baseline_priors: str | None = None,
    borrow: str | None = None,
    map_weight: Number | None = None,
    map_prior: File | None = None,
    covariate: Many | None = None,
    subgroup: Many | None = None,
    include: Many | None = None,
    exclude: Many | None = None,
    prefer: str | None = None,
    event_times: str | None = None,
    frailty: Number | None = None,
    risk: str | None = None,
    baseline_risk: Number | None = None,
    horizon: Number | None = None,
    margin: Many | None = None,
    chains: Number | None = None,
    draws: Number | None = None,
    seed: Number | None = None,
    threads: Number | None = None,
    level: Number | None = None,
    time_unit: str | None = None,
    column: Pairs | None = None,
    control: Many | None = None,
    treatment: Many | None = None,
    where: Many | None = None,
    groups: File | None = None,
    sheet: str | None = None,
    header_line: Number | None = None,
    strata: Many | None = None,
    risk_window: Number | None = None,
    absent_rows: str | None = None,
    hidden_rows: str | None = None,
    repeated_figures: str | None = None,
    same_term: Many | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    false_discovery_rate: Number | None = None,
    at_least: Number | None = None,
    title: str | None = None,
    treatment_name: str | None = None,
    control_name: str | None = None,
    analyst: str | None = None,
    date: str | None = None,
    since: File | None = None,
    out: File | None = None,
    settings: File | None = None,
) -> results.Safety:
    """The standard tables of safety, from ADSL and ADAE.

    Args:
        data: A pandas frame, a path, or a list of these, which are read as one.
        example: A built-in data set in place of DATA, with its own settings: oncology,
            historical, network, doses, patients, published or programme.
        model: Random effects or a common effect (default random; common for one trial
            alone).
        anchor: within (the default) compares arms only within trials. control,
            treatment or symmetric fits the paper's model, in which that arm's event
            hazard is exchangeable across trials.
        prior: A prior, such as 'effect=cauchy(0,0.37)' or
            'heterogeneity=empirical(adverse-events)'. It takes several, by name.
        baseline_priors: Fits the paper's model with these priors of the baseline
            hazards: auto (its default), vague or diabetes.
        borrow: Fits the paper's model and borrows from history: non-stratified (that
            model's default) or stratified; or none.
        map_weight: Fits the paper's model with this weight of the MAP prior, from 0 to
            1 (its default is 0.5).
        map_prior: A prior saved by `hazmeta map`.
        covariate: A trial-level number on which the log hazard ratio depends. It takes
            several.
        subgroup: A category of trials, or of patients in their own files, with a hazard
            ratio for each level. It takes several.
        include: Analyse only the trials so named. It takes several.
        exclude: Leave out a trial. It takes several.
        prefer: What to use where a trial has several: counts (the default), exposure or
            ratio.
        event_times: When events happen: unknown (the default), exponential (that of the
            paper's model), observed (the default beside patients' own times),
            immediate, 'early(2 weeks)', 'piecewise(0=5, 3 months=1)', 'weibull(K)', or
            weibull to estimate the shape.
        frailty: How far those prone to the event are prone to leave: the variance of a
            shared gamma frailty (default 0).
        risk: The risk to show: followed (the default for counts), competing (the
            default with other deaths or patients' own times) or nobody-leaves.
        baseline_risk: The control risk for absolute effects, from 0 to 1 (default that
            of the control arms).
        horizon: The time over which risks are given, such as '2 years' (default the
            median follow-up).
        margin: A hazard ratio to rule out: gives the probability of exceeding it, or
            the power against it. It takes several.
        chains: Markov chains (default 4).
        draws: Kept draws a chain (default 5000, or just enough where many fits are
            run).
        seed: The seed of the random numbers (default 1).
        threads: The most threads to use (default all cores); never changes a result.
        level: The probability of the intervals (default 0.95).
        time_unit: The unit of follow-up, if the header does not give it: days, weeks,
            months or years.
        column: The column for a role: trial, year, historical, outcome, subgroup,
            class, onset, dose, comparison, risk-of-bias, n-type, unit, hr, lower,
            upper, interval, log-hr, se, variance, o-e, arm, n, y, z, m, event-free,
            completed, competing, deaths, tau, exposure, mean-time, median-time,
            control.y and so on; for patients, patient, time, event, censored, entry. It
            takes several, by name.
        control: The name of the control arms (default control, placebo, comparator or
            0); in registry records, a word of their titles (default placebo). It takes
            several.
        treatment: The name of the treatment arms (default all others); in registry
            records, a word of their titles. It takes several.
        where: Keep the rows that meet this, also with != < <= > >=, or A;B for either
            value. ADSL's columns choose patients, and ADAE's events. It takes several.
        groups: With ADSL and ADAE: a table of grouped terms, such as FDA's medical
            queries; each group is an outcome.
        sheet: The worksheet, where several hold a table of trials.
        header_line: The line of the header, if another is taken for it.
        strata: A trial's rows under different values of this column hold different
            patients, and each is analysed as a trial. It takes several.
        risk_window: With ADSL and ADAE: how long after the last dose a patient is at
            risk, such as '14 days', or study for no such end (default up to 30 days).
        absent_rows: What it means that an arm has no row for an outcome, or a study
            none in ADAE.
        hidden_rows: What to do with the rows that a workbook hides or filters out.
        repeated_figures: Whether a trial that repeats another's control, all its arms
            or the others' sum has the same patients, which count once.
        same_term: Two names of one outcome, in registry records or in different files;
            the first is kept. It takes several.
        encoding: The encoding of text that is not Unicode or Windows-1252, such as gbk
            or shift_jis.
        decimal: The decimal mark, where a number such as 1,250 is ambiguous.
        false_discovery_rate: The most that the expected share of false flags may be
            (default 0.1).
        at_least: The share of any arm that a term must reach to be listed as common,
            such as 5% (default 2%).
        title: The report's title.
        treatment_name: What a report calls the treatment (default its name in the
            data).
        control_name: What a report calls the control (default its name in the data).
        analyst: Who did the analysis, for the report's title page.
        date: The report's date; without this it has none.
        since: Also say what has changed since the run in this folder.
        out: A folder for the report, figures, tables and settings.
        settings: A TOML file of these options.
    """
    return results.Safety(*analyse("safety", **locals()))


def map(
    data: Data | None = None,
    *,
    example: str | None = None,
    prior: Pairs | None = None,
    baseline_priors: str | None = None,
    map_weight: Number | None = None,
    include: Many | None = None,
    exclude: Many | None = None,
    prefer: str | None = None,
    event_times: str | None = None,
    frailty: Number | None = None,
    horizon: Number | None = None,
    chains: Number | None = None,
    draws: Number | None = None,
    seed: Number | None = None,
    threads: Number | None = None,
    level: Number | None = None,
    time_unit: str | None = None,
    column: Pairs | None = None,
    control: Many | None = None,
    treatment: Many | None = None,
    outcome: Many | None = None,
    where: Many | None = None,
    groups: File | None = None,
    sheet: str | None = None,
    header_line: Number | None = None,
    strata: Many | None = None,
    risk_window: Number | None = None,
    absent_rows: str | None = None,
    hidden_rows: str | None = None,
    repeated_figures: str | None = None,
    same_term: Many | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    rbest: File | None = None,
    title: str | None = None,
    outcome_name: str | None = None,
    analyst: str | None = None,
    date: str | None = None,
    out: File | None = None,
    save_draws: bool | None = None,
    settings: File | None = None,
    save: File | None = None,
) -> results.Map:
    """A meta-analytic-predictive prior from historical arms.

    Args:
        data: A pandas frame, a path, or a list of these, which are read as one.
        example: A built-in data set in place of DATA, with its own settings: oncology,
            historical, network, doses, patients, published or programme.
        prior: A prior, such as 'effect=cauchy(0,0.37)' or
            'heterogeneity=empirical(adverse-events)'. It takes several, by name.
        baseline_priors: Fits the paper's model with these priors of the baseline
            hazards: auto (its default), vague or diabetes.
        map_weight: Fits the paper's model with this weight of the MAP prior, from 0 to
            1 (its default is 0.5).
        include: Analyse only the trials so named. It takes several.
        exclude: Leave out a trial. It takes several.
        prefer: What to use where a trial has several: counts (the default), exposure or
            ratio.
        event_times: When events happen: unknown (the default), exponential (that of the
            paper's model), observed (the default beside patients' own times),
            immediate, 'early(2 weeks)', 'piecewise(0=5, 3 months=1)', 'weibull(K)', or
            weibull to estimate the shape.
        frailty: How far those prone to the event are prone to leave: the variance of a
            shared gamma frailty (default 0).
        horizon: The time over which risks are given, such as '2 years' (default the
            median follow-up).
        chains: Markov chains (default 4).
        draws: Kept draws a chain (default 5000, or just enough where many fits are
            run).
        seed: The seed of the random numbers (default 1).
        threads: The most threads to use (default all cores); never changes a result.
        level: The probability of the intervals (default 0.95).
        time_unit: The unit of follow-up, if the header does not give it: days, weeks,
            months or years.
        column: The column for a role: trial, year, historical, outcome, subgroup,
            class, onset, dose, comparison, risk-of-bias, n-type, unit, hr, lower,
            upper, interval, log-hr, se, variance, o-e, arm, n, y, z, m, event-free,
            completed, competing, deaths, tau, exposure, mean-time, median-time,
            control.y and so on; for patients, patient, time, event, censored, entry. It
            takes several, by name.
        control: The name of the control arms (default control, placebo, comparator or
            0); in registry records, a word of their titles (default placebo). It takes
            several.
        treatment: The name of the treatment arms (default all others); in registry
            records, a word of their titles. It takes several.
        outcome: The outcome to read, where the file has several. It takes several.
        where: Keep the rows that meet this, also with != < <= > >=, or A;B for either
            value. ADSL's columns choose patients, and ADAE's events. It takes several.
        groups: With ADSL and ADAE: a table of grouped terms, such as FDA's medical
            queries; each group is an outcome.
        sheet: The worksheet, where several hold a table of trials.
        header_line: The line of the header, if another is taken for it.
        strata: A trial's rows under different values of this column hold different
            patients, and each is analysed as a trial. It takes several.
        risk_window: With ADSL and ADAE: how long after the last dose a patient is at
            risk, such as '14 days', or study for no such end (default up to 30 days).
        absent_rows: What it means that an arm has no row for an outcome, or a study
            none in ADAE.
        hidden_rows: What to do with the rows that a workbook hides or filters out.
        repeated_figures: Whether a trial that repeats another's control, all its arms
            or the others' sum has the same patients, which count once.
        same_term: Two names of one outcome, in registry records or in different files;
            the first is kept. It takes several.
        encoding: The encoding of text that is not Unicode or Windows-1252, such as gbk
            or shift_jis.
        decimal: The decimal mark, where a number such as 1,250 is ambiguous.
        rbest: Save the prior of a new arm's risk as a robust beta mixture, for RBesT's
            read_mix_json.
        title: The report's title.
        outcome_name: What a report calls the outcome (default its name in the data).
        analyst: Who did the analysis, for the report's title page.
        date: The report's date; without this it has none.
        out: A folder for the report, figures, tables and settings.
        save_draws: With --out: also write the draws as CmdStan CSV.
        settings: A TOML file of these options.
        save: The file for the prior.
    """
    return results.Map(*analyse("map", **locals()))


def design(
    data: Data | None = None,
    *,
    example: str | None = None,
    model: str | None = None,
    anchor: str | None = None,
    prior: Pairs | None = None,
    baseline_priors: str | None = None,
    borrow: str | None = None,
    map_weight: Number | None = None,
    map_prior: File | None = None,
    covariate: Many | None = None,
    subgroup: Many | None = None,
    include: Many | None = None,
    exclude: Many | None = None,
    prefer: str | None = None,
    event_times: str | None = None,
    frailty: Number | None = None,
    risk: str | None = None,
    baseline_risk: Number | None = None,
    horizon: Number | None = None,
    margin: Many | None = None,
    chains: Number | None = None,
    draws: Number | None = None,
    seed: Number | None = None,
    threads: Number | None = None,
    level: Number | None = None,
    time_unit: str | None = None,
    column: Pairs | None = None,
    control: Many | None = None,
    treatment: Many | None = None,
    outcome: Many | None = None,
    where: Many | None = None,
    groups: File | None = None,
    sheet: str | None = None,
    header_line: Number | None = None,
    strata: Many | None = None,
    risk_window: Number | None = None,
    absent_rows: str | None = None,
    hidden_rows: str | None = None,
    repeated_figures: str | None = None,
    same_term: Many | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    events: Many | None = None,
    title: str | None = None,
    treatment_name: str | None = None,
    control_name: str | None = None,
    outcome_name: str | None = None,
    analyst: str | None = None,
    date: str | None = None,
    out: File | None = None,
    settings: File | None = None,
) -> results.Design:
    """The size of the next trial, against one margin.

    Args:
        data: A pandas frame, a path, or a list of these, which are read as one.
        example: A built-in data set in place of DATA, with its own settings: oncology,
            historical, network, doses, patients, published or programme.
        model: Random effects or a common effect (default random; common for one trial
            alone).
        anchor: within (the default) compares arms only within trials. control,
            treatment or symmetric fits the paper's model, in which that arm's event
            hazard is exchangeable across trials.
        prior: A prior, such as 'effect=cauchy(0,0.37)' or
            'heterogeneity=empirical(adverse-events)'. It takes several, by name.
        baseline_priors: Fits the paper's model with these priors of the baseline
            hazards: auto (its default), vague or diabetes.
        borrow: Fits the paper's model and borrows from history: non-stratified (that
            model's default) or stratified; or none.
        map_weight: Fits the paper's model with this weight of the MAP prior, from 0 to
            1 (its default is 0.5).
        map_prior: A prior saved by `hazmeta map`.
        covariate: A trial-level number on which the log hazard ratio depends. It takes
            several.
        subgroup: A category of trials, or of patients in their own files, with a hazard
            ratio for each level. It takes several.
        include: Analyse only the trials so named. It takes several.
        exclude: Leave out a trial. It takes several.
        prefer: What to use where a trial has several: counts (the default), exposure or
            ratio.
        event_times: When events happen: unknown (the default), exponential (that of the
            paper's model), observed (the default beside patients' own times),
            immediate, 'early(2 weeks)', 'piecewise(0=5, 3 months=1)', 'weibull(K)', or
            weibull to estimate the shape.
        frailty: How far those prone to the event are prone to leave: the variance of a
            shared gamma frailty (default 0).
        risk: The risk to show: followed (the default for counts), competing (the
            default with other deaths or patients' own times) or nobody-leaves.
        baseline_risk: The control risk for absolute effects, from 0 to 1 (default that
            of the control arms).
        horizon: The time over which risks are given, such as '2 years' (default the
            median follow-up).
        margin: A hazard ratio to rule out: gives the probability of exceeding it, or
            the power against it. It takes several.
        chains: Markov chains (default 4).
        draws: Kept draws a chain (default 5000, or just enough where many fits are
            run).
        seed: The seed of the random numbers (default 1).
        threads: The most threads to use (default all cores); never changes a result.
        level: The probability of the intervals (default 0.95).
        time_unit: The unit of follow-up, if the header does not give it: days, weeks,
            months or years.
        column: The column for a role: trial, year, historical, outcome, subgroup,
            class, onset, dose, comparison, risk-of-bias, n-type, unit, hr, lower,
            upper, interval, log-hr, se, variance, o-e, arm, n, y, z, m, event-free,
            completed, competing, deaths, tau, exposure, mean-time, median-time,
            control.y and so on; for patients, patient, time, event, censored, entry. It
            takes several, by name.
        control: The name of the control arms (default control, placebo, comparator or
            0); in registry records, a word of their titles (default placebo). It takes
            several.
        treatment: The name of the treatment arms (default all others); in registry
            records, a word of their titles. It takes several.
        outcome: The outcome to read, where the file has several. It takes several.
        where: Keep the rows that meet this, also with != < <= > >=, or A;B for either
            value. ADSL's columns choose patients, and ADAE's events. It takes several.
        groups: With ADSL and ADAE: a table of grouped terms, such as FDA's medical
            queries; each group is an outcome.
        sheet: The worksheet, where several hold a table of trials.
        header_line: The line of the header, if another is taken for it.
        strata: A trial's rows under different values of this column hold different
            patients, and each is analysed as a trial. It takes several.
        risk_window: With ADSL and ADAE: how long after the last dose a patient is at
            risk, such as '14 days', or study for no such end (default up to 30 days).
        absent_rows: What it means that an arm has no row for an outcome, or a study
            none in ADAE.
        hidden_rows: What to do with the rows that a workbook hides or filters out.
        repeated_figures: Whether a trial that repeats another's control, all its arms
            or the others' sum has the same patients, which count once.
        same_term: Two names of one outcome, in registry records or in different files;
            the first is kept. It takes several.
        encoding: The encoding of text that is not Unicode or Windows-1252, such as gbk
            or shift_jis.
        decimal: The decimal mark, where a number such as 1,250 is ambiguous.
        events: The sizes of the next trial to try, in events (default 25 to 3200, by
            doubling). It takes several.
        title: The report's title.
        treatment_name: What a report calls the treatment (default its name in the
            data).
        control_name: What a report calls the control (default its name in the data).
        outcome_name: What a report calls the outcome (default its name in the data).
        analyst: Who did the analysis, for the report's title page.
        date: The report's date; without this it has none.
        out: A folder for the report, figures, tables and settings.
        settings: A TOML file of these options.
    """
    return results.Design(*analyse("design", **locals()))
