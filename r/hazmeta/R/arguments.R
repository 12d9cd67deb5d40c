# Made from the catalogue of settings. Do not edit: see docs/code.md.

#' @name hm_fit
#' @param example A built-in data set in place of DATA, with its own settings:
#'   oncology, historical, network, doses, patients, published or programme.
#' @param model Random effects or a common effect (default random; common for
#'   one trial alone).
#' @param anchor within (the default) compares arms only within trials. control,
#'   treatment or symmetric fits the paper's model, in which that arm's event
#'   hazard is exchangeable across trials.
#' @param prior A prior, such as 'effect=cauchy(0,0.37)' or
#'   'heterogeneity=empirical(adverse-events)'. It takes several, by name.
#' @param baseline_priors Fits the paper's model with these priors of the
#'   baseline hazards: auto (its default), vague or diabetes.
#' @param borrow Fits the paper's model and borrows from history: non-stratified
#'   (that model's default) or stratified; or none.
#' @param map_weight Fits the paper's model with this weight of the MAP prior,
#'   from 0 to 1 (its default is 0.5).
#' @param map_prior A prior saved by `hazmeta map`.
#' @param covariate A trial-level number on which the log hazard ratio depends.
#'   It takes several.
#' @param subgroup A category of trials, or of patients in their own files, with
#'   a hazard ratio for each level. It takes several.
#' @param dose_curve The shape of that curve (default emax).
#' @param at Also give the ratio at this dose; or, in a network or with doses,
#'   give the ratios at this value of a covariate or subgroup. It takes several.
#' @param include Analyse only the trials so named. It takes several.
#' @param exclude Leave out a trial. It takes several.
#' @param prefer What to use where a trial has several: counts (the default),
#'   exposure or ratio.
#' @param event_times When events happen: unknown (the default), exponential
#'   (that of the paper's model), observed (the default beside patients' own
#'   times), immediate, 'early(2 weeks)', 'piecewise(0=5, 3 months=1)',
#'   'weibull(K)', or weibull to estimate the shape.
#' @param frailty How far those prone to the event are prone to leave: the
#'   variance of a shared gamma frailty (default 0).
#' @param risk The risk to show: followed (the default for counts), competing
#'   (the default with other deaths or patients' own times) or nobody-leaves.
#' @param baseline_risk The control risk for absolute effects, from 0 to 1
#'   (default that of the control arms).
#' @param horizon The time over which risks are given, such as '2 years'
#'   (default the median follow-up).
#' @param margin A hazard ratio to rule out: gives the probability of exceeding
#'   it, or the power against it. It takes several.
#' @param chains Markov chains (default 4).
#' @param draws Kept draws a chain (default 5000, or just enough where many fits
#'   are run).
#' @param seed The seed of the random numbers (default 1).
#' @param threads The most threads to use (default all cores); never changes a
#'   result.
#' @param level The probability of the intervals (default 0.95).
#' @param dose Fit a curve of doses, from this column; or, with arm, from the
#'   arms' names.
#' @param time_unit The unit of follow-up, if the header does not give it: days,
#'   weeks, months or years.
#' @param column The column for a role: trial, year, historical, outcome,
#'   subgroup, class, onset, dose, comparison, risk-of-bias, n-type, unit, hr,
#'   lower, upper, interval, log-hr, se, variance, o-e, arm, n, y, z, m,
#'   event-free, completed, competing, deaths, tau, exposure, mean-time,
#'   median-time, control.y and so on; for patients, patient, time, event,
#'   censored, entry. It takes several, by name.
#' @param control The name of the control arms (default control, placebo,
#'   comparator or 0); in registry records, a word of their titles (default
#'   placebo). It takes several.
#' @param treatment The name of the treatment arms (default all others); in
#'   registry records, a word of their titles. It takes several.
#' @param outcome The outcome to read, where the file has several. It takes
#'   several.
#' @param where Keep the rows that meet this, also with != < <= > >=, or A;B for
#'   either value. ADSL's columns choose patients, and ADAE's events. It takes
#'   several.
#' @param groups With ADSL and ADAE: a table of grouped terms, such as FDA's
#'   medical queries; each group is an outcome.
#' @param sheet The worksheet, where several hold a table of trials.
#' @param header_line The line of the header, if another is taken for it.
#' @param strata A trial's rows under different values of this column hold
#'   different patients, and each is analysed as a trial. It takes several.
#' @param risk_window With ADSL and ADAE: how long after the last dose a patient
#'   is at risk, such as '14 days', or study for no such end (default up to 30
#'   days).
#' @param absent_rows What it means that an arm has no row for an outcome, or a
#'   study none in ADAE.
#' @param hidden_rows What to do with the rows that a workbook hides or filters
#'   out.
#' @param repeated_figures Whether a trial that repeats another's control, all
#'   its arms or the others' sum has the same patients, which count once.
#' @param same_term Two names of one outcome, in registry records or in
#'   different files; the first is kept. It takes several.
#' @param encoding The encoding of text that is not Unicode or Windows-1252,
#'   such as gbk or shift_jis.
#' @param decimal The decimal mark, where a number such as 1,250 is ambiguous.
#' @param leave_one_out Also refit without each trial in turn.
#' @param cumulative Also refit as the trials accrue, in the order of this
#'   column.
#' @param classical Also print the Mantel-Haenszel, Peto, exact and
#'   beta-binomial estimates.
#' @param title The report's title.
#' @param treatment_name What a report calls the treatment (default its name in
#'   the data).
#' @param control_name What a report calls the control (default its name in the
#'   data).
#' @param outcome_name What a report calls the outcome (default its name in the
#'   data).
#' @param certainty Your own GRADE rating, for the summary of findings: high,
#'   moderate, low or 'very low'.
#' @param reasons A reason for that rating, such as imprecision. It takes
#'   several.
#' @param analyst Who did the analysis, for the report's title page.
#' @param date The report's date; without this it has none.
#' @param since Also say what has changed since the run in this folder.
#' @param out A folder for the report, figures, tables and settings.
#' @param save_draws With --out: also write the draws as CmdStan CSV.
#' @param reference Take the data as a network, against this treatment (for
#'   network, by default the control, or else the treatment in most trials).
#' @param vary Values to try for a prior, model, anchor, borrow, map-weight,
#'   frailty, event-times or dose-curve; several are crossed. It takes several.
#' @param split Set a comparison's direct evidence against its indirect
#'   evidence. It takes several.
#' @param rating Your GRADE rating of one treatment of a network, or of one
#'   flagged outcome, with any reasons. It takes several, by name.
#' @param false_discovery_rate The most that the expected share of false flags
#'   may be (default 0.1).
#' @param at_least The share of any arm that a term must reach to be listed as
#'   common, such as 5% (default 2%).
#' @param rbest Save the prior of a new arm's risk as a robust beta mixture, for
#'   RBesT's read_mix_json.
#' @param events The sizes of the next trial to try, in events (default 25 to
#'   3200, by doubling). It takes several.
NULL

#' @rdname hm_fit
#' @export
hm_fit <- function(
    data = NULL, ..., example = NULL, model = NULL, anchor = NULL, prior = NULL,
    baseline_priors = NULL, borrow = NULL, map_weight = NULL, map_prior = NULL,
    covariate = NULL, subgroup = NULL, dose_curve = NULL, at = NULL,
    include = NULL, exclude = NULL, prefer = NULL, event_times = NULL,
    frailty = NULL, risk = NULL, baseline_risk = NULL, horizon = NULL,
    margin = NULL, chains = NULL, draws = NULL, seed = NULL, threads = NULL,
    level = NULL, dose = NULL, time_unit = NULL, column = NULL, control = NULL,
    treatment = NULL, outcome = NULL, where = NULL, groups = NULL, sheet = NULL,
    header_line = NULL, strata = NULL, risk_window = NULL, absent_rows = NULL,
    hidden_rows = NULL, repeated_figures = NULL, same_term = NULL,
    encoding = NULL, decimal = NULL, leave_one_out = NULL, cumulative = NULL,
    classical = NULL, title = NULL, treatment_name = NULL, control_name = NULL,
    outcome_name = NULL, certainty = NULL, reasons = NULL, analyst = NULL,
    date = NULL, since = NULL, out = NULL, save_draws = NULL) {
  analyse(new_request("fit", data, given(environment(), ...)))
}

#' @rdname hm_fit
#' @export
hm_check <- function(
    data = NULL, ..., example = NULL, model = NULL, anchor = NULL, prior = NULL,
    baseline_priors = NULL, borrow = NULL, map_weight = NULL, map_prior = NULL,
    covariate = NULL, subgroup = NULL, dose_curve = NULL, at = NULL,
    include = NULL, exclude = NULL, prefer = NULL, event_times = NULL,
    frailty = NULL, risk = NULL, baseline_risk = NULL, horizon = NULL,
    margin = NULL, chains = NULL, draws = NULL, seed = NULL, threads = NULL,
    level = NULL, dose = NULL, time_unit = NULL, column = NULL, control = NULL,
    treatment = NULL, outcome = NULL, where = NULL, groups = NULL, sheet = NULL,
    header_line = NULL, strata = NULL, risk_window = NULL, absent_rows = NULL,
    hidden_rows = NULL, repeated_figures = NULL, same_term = NULL,
    encoding = NULL, decimal = NULL, reference = NULL) {
  analyse(new_request("check", data, given(environment(), ...)))
}

#' @rdname hm_fit
#' @export
hm_sensitivity <- function(
    data = NULL, ..., example = NULL, model = NULL, anchor = NULL, prior = NULL,
    baseline_priors = NULL, borrow = NULL, map_weight = NULL, map_prior = NULL,
    covariate = NULL, subgroup = NULL, dose_curve = NULL, at = NULL,
    include = NULL, exclude = NULL, prefer = NULL, event_times = NULL,
    frailty = NULL, risk = NULL, baseline_risk = NULL, horizon = NULL,
    margin = NULL, chains = NULL, draws = NULL, seed = NULL, threads = NULL,
    level = NULL, dose = NULL, time_unit = NULL, column = NULL, control = NULL,
    treatment = NULL, outcome = NULL, where = NULL, groups = NULL, sheet = NULL,
    header_line = NULL, strata = NULL, risk_window = NULL, absent_rows = NULL,
    hidden_rows = NULL, repeated_figures = NULL, same_term = NULL,
    encoding = NULL, decimal = NULL, vary = NULL, reference = NULL,
    title = NULL, treatment_name = NULL, control_name = NULL,
    outcome_name = NULL, analyst = NULL, date = NULL, since = NULL,
    out = NULL) {
  analyse(new_request("sensitivity", data, given(environment(), ...)))
}

#' @rdname hm_fit
#' @export
hm_network <- function(
    data = NULL, ..., example = NULL, model = NULL, prior = NULL,
    covariate = NULL, subgroup = NULL, dose_curve = NULL, at = NULL,
    include = NULL, exclude = NULL, prefer = NULL, event_times = NULL,
    frailty = NULL, risk = NULL, baseline_risk = NULL, horizon = NULL,
    margin = NULL, chains = NULL, draws = NULL, seed = NULL, threads = NULL,
    level = NULL, dose = NULL, time_unit = NULL, column = NULL, control = NULL,
    treatment = NULL, outcome = NULL, where = NULL, groups = NULL, sheet = NULL,
    header_line = NULL, strata = NULL, risk_window = NULL, absent_rows = NULL,
    hidden_rows = NULL, repeated_figures = NULL, same_term = NULL,
    encoding = NULL, decimal = NULL, reference = NULL, split = NULL,
    title = NULL, outcome_name = NULL, certainty = NULL, reasons = NULL,
    rating = NULL, analyst = NULL, date = NULL, since = NULL, out = NULL,
    save_draws = NULL) {
  analyse(new_request("network", data, given(environment(), ...)))
}

#' @rdname hm_fit
#' @export
hm_screen <- function(
    data = NULL, ..., example = NULL, model = NULL, anchor = NULL, prior = NULL,
    baseline_priors = NULL, borrow = NULL, map_weight = NULL, map_prior = NULL,
    covariate = NULL, subgroup = NULL, include = NULL, exclude = NULL,
    prefer = NULL, event_times = NULL, frailty = NULL, risk = NULL,
    baseline_risk = NULL, horizon = NULL, margin = NULL, chains = NULL,
    draws = NULL, seed = NULL, threads = NULL, level = NULL, time_unit = NULL,
    column = NULL, control = NULL, treatment = NULL, outcome = NULL,
    where = NULL, groups = NULL, sheet = NULL, header_line = NULL,
    strata = NULL, risk_window = NULL, absent_rows = NULL, hidden_rows = NULL,
    repeated_figures = NULL, same_term = NULL, encoding = NULL, decimal = NULL,
    false_discovery_rate = NULL, title = NULL, treatment_name = NULL,
    control_name = NULL, rating = NULL, analyst = NULL, date = NULL,
    since = NULL, out = NULL) {
  analyse(new_request("screen", data, given(environment(), ...)))
}

#' @rdname hm_fit
#' @export
hm_safety <- function(
    data = NULL, ..., example = NULL, model = NULL, anchor = NULL, prior = NULL,
    baseline_priors = NULL, borrow = NULL, map_weight = NULL, map_prior = NULL,
    covariate = NULL, subgroup = NULL, include = NULL, exclude = NULL,
    prefer = NULL, event_times = NULL, frailty = NULL, risk = NULL,
    baseline_risk = NULL, horizon = NULL, margin = NULL, chains = NULL,
    draws = NULL, seed = NULL, threads = NULL, level = NULL, time_unit = NULL,
    column = NULL, control = NULL, treatment = NULL, where = NULL,
    groups = NULL, sheet = NULL, header_line = NULL, strata = NULL,
    risk_window = NULL, absent_rows = NULL, hidden_rows = NULL,
    repeated_figures = NULL, same_term = NULL, encoding = NULL, decimal = NULL,
    false_discovery_rate = NULL, at_least = NULL, title = NULL,
    treatment_name = NULL, control_name = NULL, analyst = NULL, date = NULL,
    since = NULL, out = NULL) {
  analyse(new_request("safety", data, given(environment(), ...)))
}

#' @rdname hm_fit
#' @export
hm_map <- function(
    data = NULL, ..., example = NULL, prior = NULL, baseline_priors = NULL,
    map_weight = NULL, include = NULL, exclude = NULL, prefer = NULL,
    event_times = NULL, frailty = NULL, horizon = NULL, chains = NULL,
    draws = NULL, seed = NULL, threads = NULL, level = NULL, time_unit = NULL,
    column = NULL, control = NULL, treatment = NULL, outcome = NULL,
    where = NULL, groups = NULL, sheet = NULL, header_line = NULL,
    strata = NULL, risk_window = NULL, absent_rows = NULL, hidden_rows = NULL,
    repeated_figures = NULL, same_term = NULL, encoding = NULL, decimal = NULL,
    rbest = NULL, title = NULL, outcome_name = NULL, analyst = NULL,
    date = NULL, out = NULL, save_draws = NULL) {
  analyse(new_request("map", data, given(environment(), ...)))
}

#' @rdname hm_fit
#' @export
hm_design <- function(
    data = NULL, ..., example = NULL, model = NULL, anchor = NULL, prior = NULL,
    baseline_priors = NULL, borrow = NULL, map_weight = NULL, map_prior = NULL,
    covariate = NULL, subgroup = NULL, include = NULL, exclude = NULL,
    prefer = NULL, event_times = NULL, frailty = NULL, risk = NULL,
    baseline_risk = NULL, horizon = NULL, margin = NULL, chains = NULL,
    draws = NULL, seed = NULL, threads = NULL, level = NULL, time_unit = NULL,
    column = NULL, control = NULL, treatment = NULL, outcome = NULL,
    where = NULL, groups = NULL, sheet = NULL, header_line = NULL,
    strata = NULL, risk_window = NULL, absent_rows = NULL, hidden_rows = NULL,
    repeated_figures = NULL, same_term = NULL, encoding = NULL, decimal = NULL,
    events = NULL, title = NULL, treatment_name = NULL, control_name = NULL,
    outcome_name = NULL, analyst = NULL, date = NULL, out = NULL) {
  analyse(new_request("design", data, given(environment(), ...)))
}
