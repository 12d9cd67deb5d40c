namespace HazardMeta.Data;

/// <summary>
/// A setting or a job that a message refers to. It is written in backticks as the library's user knows it, as in
/// <c>`AnalysisSettings.Model = common`</c>, and each front puts its own words in that place with <see cref="Reword"/>.
/// </summary>
internal sealed record Mention(string Name)
{
    public static readonly Mention Model = new("AnalysisSettings.Model"),
        Anchor = new("AnalysisSettings.Anchor"),
        Priors = new("AnalysisSettings.Priors"),
        BaselinePriors = new("AnalysisSettings.BaselinePriors"),
        Borrow = new("AnalysisSettings.Borrow"),
        MapWeight = new("AnalysisSettings.MapWeight"),
        MapPrior = new("AnalysisSettings.MapPrior"),
        Covariates = new("AnalysisSettings.Covariates"),
        Subgroups = new("AnalysisSettings.Subgroups"),
        Include = new("AnalysisSettings.Include"),
        Exclude = new("AnalysisSettings.Exclude"),
        Prefer = new("AnalysisSettings.Prefer"),
        EventTimes = new("AnalysisSettings.EventTimes"),
        Frailty = new("AnalysisSettings.Frailty"),
        Dose = new("ReadOptions.Dose"),
        DoseCurve = new("AnalysisSettings.DoseCurve"),
        At = new("AnalysisSettings.At"),
        BaselineRisk = new("AnalysisSettings.BaselineRisk"),
        Risk = new("AnalysisSettings.Risk"),
        Horizon = new("AnalysisSettings.Horizon"),
        Margins = new("AnalysisSettings.Margins"),
        Chains = new("AnalysisSettings.Chains"),
        Draws = new("AnalysisSettings.Draws"),
        Seed = new("AnalysisSettings.Seed"),
        Threads = new("AnalysisSettings.Threads"),
        Level = new("AnalysisSettings.Level"),
        TimeUnit = new("TrialSet.TimeUnit"),
        DecimalMark = new("ReadOptions.DecimalMark"),
        Variations = new("Variation.Name"),
        Reference = new("NetworkOptions.Reference"),
        Splits = new("NetworkOptions.Splits"),
        LeaveOneOut = new("LeaveOneOut.Run"),
        Cumulative = new("CumulativeAnalysis.AddTo"),
        Events = new("NextTrial.Sizes"),
        StudyLike = new("Simulator.StudyLike"),
        Scenarios = new("SimulationOptions.Scenarios"),
        Shard = new("SimulationOptions.Shard"),
        Report = new("Report.Write"),
        Fit = new("MetaAnalysis.Fit"),
        Map = new("MetaAnalysis.DeriveMapPrior"),
        Sensitivity = new("SensitivityAnalysis.Run"),
        Screen = new("Screen.Run"),
        Check = new("TrialTable.AllProblems"),
        Import = new("RecordTable.Save"),
        ExampleStudy = new("Examples.Text");

    /// <summary>The setting with a value, which must not be a user's own text.</summary>
    public string Is(object value) => Invariant($"`{Name} = {(value as Enum)?.Keyword() ?? value}`");

    public override string ToString() => $"`{Name}`";

    /// <param name="message">The message.</param>
    /// <param name="word">The words for a mention and any value; null for what it does not know, which stays as it is.</param>
    public static string Reword(string message, Func<Mention, string?, string?> word)
    {
        string[] pieces = message.Split('`');
        string text = pieces[0];
        for (int i = 1; i < pieces.Length; i++)
        {
            string[] parts = pieces[i].Split(" = ", 2);
            text +=
                i + 1 < pieces.Length && word(new(parts[0]), parts.ElementAtOrDefault(1)) is { } words
                    ? words + pieces[++i]
                    : '`' + pieces[i];
        }

        return text;
    }
}
