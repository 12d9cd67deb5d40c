using HazardMeta.Analysis;
using HazardMeta.Borrowing;
using HazardMeta.Checks;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.Networks;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Sections;
using HazardMeta.Reports.Wording;
using HazardMeta.Screening;
using HazardMeta.Sensitivity;
using HazardMeta.Simulation;

namespace HazardMeta.Reports;

/// <summary>Results as plain text to read in a terminal. Where a source table is given, the text says how it was read.</summary>
public static class TextSummary
{
    /// <summary>One fit: the hazard ratio first, then its warnings, data, model, priors and checks.</summary>
    public static string Write(FitResult fit, TrialTable? source = null, LeaveOneOut? leaveOneOut = null) =>
        TextRenderer.Render([
            new Heading(
                $"Hazard ratio {fit.HazardRatio}, treatment over control, with its {Words.Percent(fit.Settings.Level)} credible interval{(fit.Convergence.Converged ? "" : " (NOT CONVERGED)")}"
            ),
            EffectSections.Headline(fit),
            .. WarningSections.Of(fit.Warnings),
            .. EffectSections.Absolute(fit),
            .. EffectSections.Moderators(fit),
            new Heading("Data"),
            new Facts([.. DataSections.Source(source), .. DataSections.Totals(fit.Data, fit.Settings), .. DataSections.Forms(fit)]),
            FitSections.Trials(fit),
            new Heading("Model"),
            FitSections.Model(fit),
            .. FitSections.Parameters(fit),
            .. FitSections.Borrowing(fit),
            .. FitSections.PriorSensitivities(fit.PriorSensitivity, brief: true),
            .. FitSections.LeaveOneOut(fit, leaveOneOut),
            .. FitSections.Convergence(fit.Convergence, fit.Settings.Seed, fit.LogHazardRatio),
        ]);

    /// <summary>A MAP prior and the fit behind it.</summary>
    public static string Write(MapResult map, TrialTable? source) =>
        TextRenderer.Render([
            new Lead(FitSections.Worth(map.Prior)),
            .. WarningSections.Of([.. map.Warnings, .. map.Data.Warnings]),
            new Heading("Data"),
            new Facts([.. DataSections.Source(source), .. DataSections.Totals(map.Data, null)]),
            .. RunSections.Map(map),
        ]);

    /// <summary>A sensitivity grid, ending with whether the conclusion changes.</summary>
    public static string Write(SensitivityResult grid, TrialTable? source) =>
        TextRenderer.Render([
            new Heading("Data"),
            new Facts([
                .. DataSections.Source(source),
                .. DataSections.Totals(grid.Analyses[0].Fit.Data, grid.Analyses[0].Fit.Settings, saysIfUsed: false),
                .. DataSections.Forms(grid.Analyses[0].Fit),
            ]),
            new Heading("The first analysis"),
            FitSections.Model(grid.Analyses[0].Fit),
            .. WarningSections.Of(RunSections.Warnings(grid)),
            new Heading("Analyses"),
            .. RunSections.Table(grid),
            new Lead(grid.Conclusion),
        ]);

    /// <summary>A network: each treatment against the reference, then its warnings, all pairs, ranks, splits, data, model and checks.</summary>
    public static string Write(NetworkResult network, TrialTable? source) => TextRenderer.Render(NetworkPages.Text(network, source));

    /// <summary>A network's sensitivity grid, ending with whether the conclusions change.</summary>
    public static string Write(NetworkSensitivity grid, TrialTable? source) => TextRenderer.Render(NetworkPages.Text(grid, source));

    /// <summary>A screen: the flagged outcomes, the next few, and a count of the rest.</summary>
    public static string Write(Screen screen, TrialTable? source) => TextRenderer.Render(ScreenSections.Text(screen, source));

    /// <summary>A simulation study.</summary>
    public static string Write(SimulationResult simulation) =>
        TextRenderer.Render([
            new Lead(RunSections.Finding(simulation)),
            RunSections.Design(simulation.Study),
            .. RunSections.Table(simulation),
        ]);

    /// <summary>How a table was read, in a few lines.</summary>
    public static IReadOnlyList<string> Reading(TrialTable table) => Reading(table, asNetwork: false);

    /// <summary>How a table was read; <paramref name="asNetwork"/>, without what holds only for one comparison.</summary>
    public static IReadOnlyList<string> Reading(TrialTable table, bool asNetwork) =>
        DataSections.Source(table, asNetwork: asNetwork).ConvertAll(fact => $"{fact.Item1}: {fact.Item2}");

    /// <summary>How a table was read, with its totals. Its problems are in <see cref="TrialTable.AllProblems"/>.</summary>
    public static string Write(TrialTable table) => TextRenderer.Render(DataSections.Check(table));

    /// <summary>How a table was read as a network, with each treatment's totals.</summary>
    public static string WriteCheck(TrialNetwork network, TrialTable table) => TextRenderer.Render(DataSections.Check(network, table));
}
