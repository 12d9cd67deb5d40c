using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.IO.Reading;
using HazardMeta.IO.Tables;
using HazardMeta.Priors;
using static HazardMeta.IO.Settings.SettingText;

namespace HazardMeta.IO.Settings;

/// <summary>Defines every option: its name, its help, where it applies, and how its text is read and written.</summary>
internal static class SettingCatalogue
{
    public static IReadOnlyList<Setting> All { get; } =
    [
        new Setting(
            SettingTopic.Input,
            "data",
            SettingKind.Path,
            "DATA",
            "Files of CSV, Excel, RevMan, R, Stata or SAS transport, with trials or patients; ADSL with ADAE; ClinicalTrials.gov records; or - for standard input",
            (s, v) => s with { Data = v, Example = null },
            s => s.Data
        ).For(Verb.Reading | Verb.Import),
        new(
            SettingTopic.Input,
            "example",
            SettingKind.Text,
            "NAME",
            "A built-in data set in place of DATA, with its own settings: oncology, historical, network, doses, patients or published",
            (s, v) => s with { Example = v[0], Data = [] },
            s => s.Example
        ),
        Model(
                "model",
                SettingKind.Text,
                "random|common",
                "Random effects (the default) or a common effect",
                (a, v) => a with { Model = Spelling.Parse<EffectModel>(v[0]) },
                a => a.Model
            )
            .For(Verb.Reading, notOfferedBy: Verb.Map),
        Model(
                "anchor",
                SettingKind.Text,
                "ARM",
                "Whose event hazard is exchangeable across trials: control, treatment or symmetric; or within, for nobody's (default control; within for screen, covariates and subgroups)",
                (a, v) => a with { Anchor = Spelling.Parse<Anchor>(v[0]) },
                a => a.StatedAnchor
            )
            .For(Verb.Reading, notOfferedBy: Verb.Map | Verb.Network),
        Model(
            "prior",
            SettingKind.Pairs,
            "NAME=DIST",
            "A prior, such as 'effect=cauchy(0,0.37)' or 'heterogeneity=empirical(adverse-events)'",
            (a, v) => a with { Priors = Merge(a.Priors, v, "effect=cauchy(0,2.5)", Prior.Parse) },
            a => a.Priors.OrderBy(pair => pair.Key, StringComparer.Ordinal).Select(pair => $"{pair.Key}={pair.Value}")
        ),
        Model(
                "baseline-priors",
                SettingKind.Text,
                "SET",
                "The priors of the baseline hazards: auto (the default), vague or diabetes",
                (a, v) => a with { BaselinePriors = Spelling.Parse<BaselinePriors>(v[0]) },
                a => a.BaselinePriors
            )
            .For(Verb.Reading, notOfferedBy: Verb.Network),
        Model(
                "borrow",
                SettingKind.Text,
                "KIND",
                "non-stratified (the default where there is history), stratified or none",
                (a, v) => a with { Borrow = Spelling.Parse<BorrowingKind>(v[0]) },
                a => a.Borrow
            )
            .For(Verb.Reading, notOfferedBy: Verb.Map | Verb.Network),
        Model(
                "map-weight",
                SettingKind.Number,
                "W",
                "The weight of the MAP prior, from 0 to 1 (default 0.5)",
                (a, v) => a with { MapWeight = Real(v[0]) },
                a => a.MapWeight
            )
            .For(Verb.Reading, notOfferedBy: Verb.Network),
        new Setting(
            SettingTopic.Analysis,
            "map-prior",
            SettingKind.Path,
            "FILE",
            "A prior saved by `hazmeta map`",
            (s, v) => s with { MapPriorFile = v[0], Analysis = s.Analysis with { MapPrior = MapPriorJson.Read(v[0]) } },
            s => s.MapPriorFile
        ).For(Verb.Reading, notOfferedBy: Verb.Map | Verb.Network),
        Model(
                "covariate",
                SettingKind.List,
                "COLUMN",
                "A trial-level number on which the log hazard ratio depends",
                (a, v) => a with { Covariates = v },
                a => a.Covariates
            )
            .For(Verb.Reading, notOfferedBy: Verb.Map | Verb.Simulate),
        Model(
                "subgroup",
                SettingKind.List,
                "COLUMN",
                "A trial-level category, with a hazard ratio for each level",
                (a, v) => a with { Subgroups = v },
                a => a.Subgroups
            )
            .For(Verb.Reading, notOfferedBy: Verb.Map | Verb.Simulate),
        Input(
                "dose",
                SettingKind.Text,
                "COLUMN",
                "Fit a curve of doses, from this column; or, with arm, from the arms' names",
                (r, v) => r with { Dose = v[0] },
                r => r.Dose
            )
            .For(Verb.Fit | Verb.Check | Verb.Sensitivity | Verb.Network | Verb.Import | Verb.Open),
        Model(
                "dose-curve",
                SettingKind.Text,
                "emax|linear",
                "The shape of that curve (default emax)",
                (a, v) => a with { DoseCurve = Spelling.Parse<DoseCurve>(v[0]) },
                a => a.DoseCurve == DoseCurve.Emax ? null : a.DoseCurve
            )
            .For(Verb.Fit | Verb.Check | Verb.Sensitivity | Verb.Network | Verb.Open),
        Model(
                "at",
                SettingKind.List,
                "DOSE|COLUMN=VALUE",
                "Also give the ratio at this dose; or, in a network or with doses, give the ratios at this value of a covariate or subgroup",
                (a, v) => a with { At = v },
                a => a.At
            )
            .For(Verb.Fit | Verb.Check | Verb.Sensitivity | Verb.Network | Verb.Open),
        Model("include", SettingKind.List, "TRIAL", "Analyse only the trials so named", (a, v) => a with { Include = v }, a => a.Include),
        Model("exclude", SettingKind.List, "TRIAL", "Leave out a trial", (a, v) => a with { Exclude = v }, a => a.Exclude),
        Model(
            "prefer",
            SettingKind.Text,
            "FORM",
            "What to use where a trial has several: counts (the default), exposure or ratio",
            (a, v) => a with { Prefer = Spelling.Parse<Evidence>(v[0]) },
            a => a.Prefer == Evidence.Counts ? null : a.Prefer
        ),
        Model(
            "event-times",
            SettingKind.Text,
            "DIST",
            "When events happen: exponential (the default), observed (the default beside patients' own times), immediate, 'early(2 weeks)', 'piecewise(0=5, 3 months=1)', 'weibull(K)', or weibull to estimate the shape",
            (a, v) => a with { EventTimes = EventTimes.Parse(v[0]) },
            a => a.StatedEventTimes
        ),
        Model(
            "frailty",
            SettingKind.Number,
            "VARIANCE",
            "How far those prone to the event are prone to leave: the variance of a shared gamma frailty (default 0)",
            (a, v) => a with { Frailty = Real(v[0]) },
            a => a.Frailty == 0 ? null : a.Frailty
        ),
        Model(
                "baseline-risk",
                SettingKind.Number,
                "P",
                "The control risk for absolute effects, from 0 to 1 (default that of the control arms)",
                (a, v) => a with { BaselineRisk = Real(v[0]) },
                a => a.BaselineRisk
            )
            .For(Verb.Reading, notOfferedBy: Verb.Map | Verb.Simulate),
        Model(
                "horizon",
                SettingKind.Text,
                "TIME",
                "The time over which risks are given, such as '2 years' (default the median follow-up)",
                (a, v) => a with { Horizon = Duration.Parse(v[0]) },
                a => a.Horizon
            )
            .For(Verb.Reading, notOfferedBy: Verb.Simulate),
        Model(
                "margin",
                SettingKind.List,
                "HR",
                "A hazard ratio to rule out: gives the probability of exceeding it, or the power against it",
                (a, v) => a with { Margins = Array.ConvertAll(v, Real) },
                a => a.Margins.Select(margin => Invariant($"{margin}"))
            )
            .For(Verb.Reading, notOfferedBy: Verb.Map),
        Model(
            "chains",
            SettingKind.Number,
            "N",
            "Markov chains (default 4)",
            (a, v) => a with { Chains = Whole<int>(v[0]) },
            a => a.Chains
        ),
        Model(
            "draws",
            SettingKind.Number,
            "N",
            "Kept draws a chain (default 5000, or just enough where many fits are run)",
            (a, v) => a with { Draws = Whole<int>(v[0]) },
            a => a.Draws
        ),
        Model(
            "seed",
            SettingKind.Number,
            "N",
            "The seed of the random numbers (default 1)",
            (a, v) => a with { Seed = Whole<long>(v[0]) },
            a => a.Seed
        ),
        Model(
            "threads",
            SettingKind.Number,
            "N",
            "The most threads to use (default all cores); never changes a result",
            (a, v) => a with { Threads = Whole<int>(v[0]) },
            _ => null
        ),
        Model(
            "level",
            SettingKind.Number,
            "P",
            "The probability of the intervals (default 0.95)",
            (a, v) => a with { Level = Real(v[0]) },
            a => a.Level
        ),
        Input(
                "time-unit",
                SettingKind.Text,
                "UNIT",
                "The unit of follow-up, if the header does not give it: days, weeks, months or years",
                (r, v) => r with { TimeUnit = Spelling.Parse<TimeUnit>(v[0]) },
                r => r.TimeUnit
            )
            .For(Verb.Reading | Verb.Import),
        Input(
                "column",
                SettingKind.Pairs,
                "ROLE=HEADER",
                $"The column for a role: {string.Join(", ", Roles.OfRow.Concat(Roles.OfArm))}, control.y and so on; for patients, {string.Join(", ", Roles.OfPatient)}",
                (r, v) => r with { Columns = Merge(r.Columns, v, "y=strokes", header => header) },
                r => r.Columns.Select(pair => $"{pair.Key}={pair.Value}")
            )
            .For(Verb.Reading | Verb.Import),
        Input(
                "control",
                SettingKind.List,
                "LABEL",
                "The name of the control arms (default control, placebo, comparator or 0); in registry records, a word of their titles (default placebo)",
                (r, v) => r with { Control = v },
                r => r.Control
            )
            .For(Verb.Reading | Verb.Import),
        Input(
                "treatment",
                SettingKind.List,
                "LABEL",
                "The name of the treatment arms (default all others); in registry records, a word of their titles",
                (r, v) => r with { Treatment = v },
                r => r.Treatment
            )
            .For(Verb.Reading | Verb.Import),
        Input(
                "outcome",
                SettingKind.List,
                "NAME",
                "The outcome to read, where the file has several",
                (r, v) => r with { Outcomes = v },
                r => r.Outcomes
            )
            .For(Verb.Reading | Verb.Import),
        Input(
                "sheet",
                SettingKind.Text,
                "NAME",
                "The worksheet, where several hold a table of trials",
                (r, v) => r with { Sheet = v[0] },
                r => r.Sheet
            )
            .For(Verb.Reading | Verb.Import),
        Input(
                "header-line",
                SettingKind.Number,
                "N",
                "The line of the header, if another is taken for it",
                (r, v) => r with { HeaderLine = Whole<int>(v[0]) },
                r => r.HeaderLine
            )
            .For(Verb.Reading | Verb.Import),
        Input(
                "strata",
                SettingKind.List,
                "COLUMN",
                "A trial's rows under different values of this column hold different patients, and each is analysed as a trial",
                (r, v) => r with { Strata = v },
                r => r.Strata
            )
            .For(Verb.Reading | Verb.Import),
        Input(
                "risk-window",
                SettingKind.Text,
                "TIME",
                "With ADSL and ADAE: how long after the last dose a patient is at risk, such as '14 days', or study for no such end (default up to 30 days)",
                (r, v) => r with { RiskWindow = RiskWindow(v[0]) },
                r => r.RiskWindow == ReadOptions.WholeStudy ? "study" : r.RiskWindow
            )
            .For(Verb.Reading | Verb.Import),
        Input(
                "absent-rows",
                SettingKind.Text,
                "zero|unknown",
                "What it means that an arm has no row for an outcome, or a study none in ADAE",
                (r, v) => r with { AbsentRows = Spelling.Parse<AbsentRows>(v[0]) },
                r => r.AbsentRows
            )
            .For(Verb.Reading | Verb.Import),
        Input(
                "hidden-rows",
                SettingKind.Text,
                "read|skip",
                "What to do with the rows that a workbook hides or filters out",
                (r, v) => r with { HiddenRows = Spelling.Parse<HiddenRows>(v[0]) },
                r => r.HiddenRows
            )
            .For(Verb.Reading | Verb.Import),
        Input(
            "repeated-figures",
            SettingKind.Text,
            "once|separate",
            "Whether a trial that repeats another's control, all its arms or the others' sum has the same patients, which count once",
            (r, v) => r with { RepeatedFigures = Spelling.Parse<RepeatedFigures>(v[0]) },
            r => r.RepeatedFigures
        ),
        Input(
                "same-term",
                SettingKind.List,
                "'A;B'",
                "Two names of one outcome, in registry records or in different files; the first is kept",
                (r, v) => r with { SameTerms = v },
                r => r.SameTerms
            )
            .For(Verb.Reading | Verb.Import),
        Input(
                "encoding",
                SettingKind.Text,
                "NAME",
                "The encoding of text that is not Unicode or Windows-1252, such as gbk or shift_jis",
                (r, v) => r with { Encoding = TextDecoder.Named(v[0]).WebName },
                r => r.Encoding
            )
            .For(Verb.Reading | Verb.Import),
        Input(
                "decimal",
                SettingKind.Text,
                "point|comma",
                "The decimal mark, where a number such as 1,250 is ambiguous",
                (r, v) => r with { DecimalMark = Spelling.Parse<DecimalMark>(v[0]) },
                r => r.DecimalMark
            )
            .For(Verb.Reading | Verb.Import),
        .. RunCatalogue.All(),
    ];

    private static Duration RiskWindow(string text) =>
        text.Trim().Equals("study", StringComparison.OrdinalIgnoreCase) ? ReadOptions.WholeStudy
        : text.Any(char.IsAsciiDigit) && Duration.Parse(text) is { Length: >= 0 and <= 1e6 } window ? window
        : throw new InputException($"'{text}' is neither study nor a time of 0 or more, such as '30 days'.");

    private static Setting Model(
        string key,
        SettingKind kind,
        string placeholder,
        string help,
        Func<AnalysisSettings, string[], AnalysisSettings> apply,
        Func<AnalysisSettings, object?> read
    ) =>
        new(
            SettingTopic.Analysis,
            key,
            kind,
            placeholder,
            help,
            (s, v) => s with { Analysis = apply(s.Analysis, v) },
            s => read(s.Analysis)
        );

    private static Setting Input(
        string key,
        SettingKind kind,
        string placeholder,
        string help,
        Func<ReadOptions, string[], ReadOptions> apply,
        Func<ReadOptions, object?> read
    ) => new(SettingTopic.Input, key, kind, placeholder, help, (s, v) => s with { Reading = apply(s.Reading, v) }, s => read(s.Reading));

    private static Dictionary<string, T> Merge<T>(
        IReadOnlyDictionary<string, T> earlier,
        string[] pairs,
        string example,
        Func<string, T> parse
    )
    {
        var merged = new Dictionary<string, T>(earlier);
        var problems = new List<string>();
        foreach (string pair in pairs)
        {
            string[] parts = pair.Split('=', 2, StringSplitOptions.TrimEntries);
            try
            {
                merged[parts[0].ToLowerInvariant()] =
                    parts.Length == 2 ? parse(parts[1]) : throw new InputException($"it needs a name, = and a value, as in '{example}'.");
            }
            catch (InputException exception)
            {
                problems.Add($"in '{pair}', {exception.Message}");
            }
        }

        InputException.ThrowIfAny(problems);
        return merged;
    }
}
