using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Priors;
using static HazardMeta.IO.Settings.SettingText;

namespace HazardMeta.IO.Settings;

/// <summary>The options of the model, its priors and the sampling.</summary>
internal static class AnalysisCatalogue
{
    private static readonly SettingMaker<RunSettings> OfRun = new(SettingTopic.Analysis, run => run, (_, run) => run);
    private static readonly SettingMaker<AnalysisSettings> OfAnalysis =
        new(SettingTopic.Analysis, run => run.Analysis, (run, own) => run with { Analysis = own });

    public static Setting[] All { get; } =
    [
        OfAnalysis.Choice<EffectModel>("model", "random|common", (a, v) => a with { Model = v }, a => a.StatedModel) with
        {
            Help = "Random effects or a common effect (default random; common for one trial alone)",
            InForce = run => run.Analysis.Model,
            Label = "Effects",
            Mention = Mention.Model,
            NotOfferedBy = Verb.Map,
        },
        OfAnalysis.Choice<Anchor>("anchor", "ARM", (a, v) => a with { Anchor = v }, a => a.StatedAnchor) with
        {
            Help = "within (the default) compares arms only within trials. control, treatment or symmetric fits the paper's model, "
                + "in which that arm's event hazard is exchangeable across trials",
            Label = "Anchor",
            Mention = Mention.Anchor,
            NotOfferedBy = Verb.Map | Verb.Network,
            InForce = run => run.Analysis.Anchor,
        },
        OfAnalysis.Pairs(
            "prior", "NAME=DIST",
            (a, v) => a with { Priors = Merge(a.Priors, v, "effect=cauchy(0,2.5)", Prior.Parse) },
            a => a.Priors.OrderBy(pair => pair.Key, StringComparer.Ordinal).Select(pair => $"{pair.Key}={pair.Value}")
        ) with
        {
            Help = "A prior, such as 'effect=cauchy(0,0.37)' or 'heterogeneity=empirical(adverse-events)'",
            Label = "Prior",
            Mention = Mention.Priors,
            JsonName = null,
        },
        OfAnalysis.Choice<BaselinePriors>("baseline-priors", "SET", (a, v) => a with { BaselinePriors = v }, a => a.StatedBaselinePriors) with
        {
            Help = "Fits the paper's model with these priors of the baseline hazards: auto (its default), vague or diabetes",
            InForce = run => run.Analysis.BaselinePriors,
            Label = "Prior set",
            Mention = Mention.BaselinePriors,
            NotOfferedBy = Verb.Network,
            Control = new("auto") { Choices = ["vague", "diabetes"] },
        },
        OfAnalysis.Choice<BorrowingKind>("borrow", "KIND", (a, v) => a with { Borrow = v }, a => a.Borrow) with
        {
            Help = "Fits the paper's model and borrows from history: non-stratified (that model's default) or stratified; or none",
            Label = "Borrowing",
            Mention = Mention.Borrow,
            NotOfferedBy = Verb.Map | Verb.Network,
        },
        OfAnalysis.Number("map-weight", "W", (a, v) => a with { MapWeight = Real(v) }, a => a.StatedMapWeight) with
        {
            Help = "Fits the paper's model with this weight of the MAP prior, from 0 to 1 (its default is 0.5)",
            InForce = run => run.Analysis.MapWeight,
            Label = "MAP weight",
            Mention = Mention.MapWeight,
            NotOfferedBy = Verb.Network,
        },
        OfRun.Path(
            "map-prior", "FILE",
            (s, v) => s with { MapPriorFile = v, Analysis = s.Analysis with { MapPrior = MapPriorJson.Read(v) } },
            s => s.MapPriorFile
        ) with
        {
            Help = "A prior saved by `hazmeta map`",
            Label = "Saved MAP prior",
            Mention = Mention.MapPrior,
            NotOfferedBy = Verb.Map | Verb.Network,
            JsonName = null,
        },
        OfAnalysis.List("covariate", "COLUMN", (a, v) => a with { Covariates = v }, a => a.Covariates) with
        {
            Help = "A trial-level number on which the log hazard ratio depends",
            Label = "Covariate",
            Mention = Mention.Covariates,
            NotOfferedBy = Verb.Map | Verb.Simulate,
            JsonName = "covariates",
        },
        OfAnalysis.List("subgroup", "COLUMN", (a, v) => a with { Subgroups = v }, a => a.Subgroups) with
        {
            Help = "A category of trials, or of patients in their own files, with a hazard ratio for each level",
            Label = "Subgroups",
            Mention = Mention.Subgroups,
            NotOfferedBy = Verb.Map | Verb.Simulate,
            JsonName = "subgroups",
        },
        OfAnalysis.Choice<DoseCurve>(
            "dose-curve", "emax|linear",
            (a, v) => a with { DoseCurve = v },
            a => a.DoseCurve == DoseCurve.Emax ? null : a.DoseCurve
        ) with
        {
            Help = "The shape of that curve (default emax)",
            Label = "Curve",
            Mention = Mention.DoseCurve,
            TakenBy = Verb.Fit | Verb.Check | Verb.Sensitivity | Verb.Network | Verb.Open,
            InForce = run => run.Analysis.DoseCurve,
        },
        OfAnalysis.List("at", "DOSE|COLUMN=VALUE", (a, v) => a with { At = v }, a => a.At) with
        {
            Help = "Also give the ratio at this dose; or, in a network or with doses, give the ratios at this value of a covariate "
                + "or subgroup",
            Label = "Also at",
            Mention = Mention.At,
            TakenBy = Verb.Fit | Verb.Check | Verb.Sensitivity | Verb.Network | Verb.Open,
            Control = new("50 mg; age=60"),
        },
        OfAnalysis.List("include", "TRIAL", (a, v) => a with { Include = v }, a => a.Include) with
        {
            Help = "Analyse only the trials so named",
            Label = "Trials",
            Mention = Mention.Include,
        },
        OfAnalysis.List("exclude", "TRIAL", (a, v) => a with { Exclude = v }, a => a.Exclude) with
        {
            Help = "Leave out a trial",
            Label = "Trials",
            Mention = Mention.Exclude,
        },
        OfAnalysis.Choice<Evidence>(
            "prefer", "FORM",
            (a, v) => a with { Prefer = v },
            a => a.Prefer == Evidence.Counts ? null : a.Prefer
        ) with
        {
            Help = "What to use where a trial has several: counts (the default), exposure or ratio",
            Label = "Prefer",
            Mention = Mention.Prefer,
            InForce = run => run.Analysis.Prefer,
            Control = new("counts") { Choices = ["exposure", "ratio"] },
        },
        OfAnalysis.Text("event-times", "DIST", (a, v) => a with { EventTimes = EventTimes.Parse(v) }, a => a.StatedEventTimes) with
        {
            Help = "When events happen: unknown (the default), exponential (that of the paper's model), "
                + "observed (the default beside patients' own times), immediate, "
                + "'early(2 weeks)', 'piecewise(0=5, 3 months=1)', 'weibull(K)', or weibull to estimate the shape",
            Label = "Event times",
            Mention = Mention.EventTimes,
            InForce = run => run.Analysis.EventTimes,
        },
        OfAnalysis.Number("frailty", "VARIANCE", (a, v) => a with { Frailty = Real(v) }, a => a.Frailty == 0 ? null : a.Frailty) with
        {
            Help = "How far those prone to the event are prone to leave: the variance of a shared gamma frailty (default 0)",
            Label = "Frailty",
            Mention = Mention.Frailty,
            InForce = run => run.Analysis.Frailty,
        },
        OfAnalysis.Choice<Estimand>("risk", "QUESTION", (a, v) => a with { Risk = v }, a => a.Risk) with
        {
            Help = "The risk to show: followed (the default for counts), competing (the default with other deaths or patients' own times) "
                + "or nobody-leaves",
            Label = "Risk",
            Mention = Mention.Risk,
            NotOfferedBy = Verb.Map | Verb.Simulate,
            Control = new("as the data allow") { Choices = ["followed", "competing", "nobody-leaves"] },
        },
        OfAnalysis.Number("baseline-risk", "P", (a, v) => a with { BaselineRisk = Real(v) }, a => a.BaselineRisk) with
        {
            Help = "The control risk for absolute effects, from 0 to 1 (default that of the control arms)",
            Label = "Control risk",
            Mention = Mention.BaselineRisk,
            NotOfferedBy = Verb.Map | Verb.Simulate,
            Control = new("such as 0.02"),
        },
        OfAnalysis.Text("horizon", "TIME", (a, v) => a with { Horizon = Duration.Parse(v) }, a => a.Horizon) with
        {
            Help = "The time over which risks are given, such as '2 years' (default the median follow-up)",
            Label = "Horizon",
            Mention = Mention.Horizon,
            NotOfferedBy = Verb.Simulate,
            Control = new("such as 2 years"),
        },
        OfAnalysis.List(
            "margin", "HR",
            (a, v) => a with { Margins = Array.ConvertAll(v, Real) },
            a => a.Margins.Select(margin => Invariant($"{margin}"))
        ) with
        {
            Help = "A hazard ratio to rule out: gives the probability of exceeding it, or the power against it",
            Label = "Margin",
            Mention = Mention.Margins,
            NotOfferedBy = Verb.Map,
            JsonName = null,
        },
        OfAnalysis.Number("chains", "N", (a, v) => a with { Chains = Whole<int>(v) }, a => a.Chains) with
        {
            Help = "Markov chains (default 4)",
            Label = "Chains",
            Mention = Mention.Chains,
            Control = new("4"),
        },
        OfAnalysis.Number("draws", "N", (a, v) => a with { Draws = Whole<int>(v) }, a => a.Draws) with
        {
            Help = "Kept draws a chain (default 5000, or just enough where many fits are run)",
            Label = "Draws",
            Mention = Mention.Draws,
            Control = new("of each chain"),
        },
        OfAnalysis.Number("seed", "N", (a, v) => a with { Seed = Whole<long>(v) }, a => a.Seed) with
        {
            Help = "The seed of the random numbers (default 1)",
            Label = "Seed",
            Mention = Mention.Seed,
            Control = new("1"),
        },
        OfAnalysis.Number("threads", "N", (a, v) => a with { Threads = Whole<int>(v) }) with
        {
            Help = "The most threads to use (default all cores); never changes a result",
            Mention = Mention.Threads,
            JsonName = null,
        },
        OfAnalysis.Number("level", "P", (a, v) => a with { Level = Real(v) }, a => a.Level) with
        {
            Help = "The probability of the intervals (default 0.95)",
            Label = "Level",
            Mention = Mention.Level,
            Control = new("0.95"),
        },
    ];
}
