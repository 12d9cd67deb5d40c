namespace HazardMeta.Data;

/// <summary>
/// A setting or a job of the library. Its text is that of the library, as in <c>`AnalysisSettings.Model = common`</c>.
/// </summary>
internal sealed record Mention(string Name) : Referent(Name)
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

    public override string ToString() => Value is null ? $"`{Name}`" : $"`{Name} = {Value}`";
}
