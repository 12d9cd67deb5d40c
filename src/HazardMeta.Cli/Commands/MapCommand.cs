using HazardMeta.Analysis;
using HazardMeta.Cli.Output;
using HazardMeta.IO;
using HazardMeta.Reports;

namespace HazardMeta.Cli.Commands;

internal sealed class MapCommand : SettingsCommand
{
    private readonly Option<string?> save = new("--save") { Description = "Save the prior as JSON, for --map-prior", HelpName = "FILE" };
    private readonly CancellationToken cancellation;

    public MapCommand(CancellationToken cancellation)
        : base("map", "Derive a meta-analytic-predictive (MAP) prior from the historical arms", Analysing("save-draws"))
    {
        this.cancellation = cancellation;
        Options.Insert(0, save);
    }

    protected override int Run(ParseResult parsed)
    {
        var (settings, table) = Open(parsed, controlsAlone: true);
        var data = table.ToTrialSet();
        string? path = parsed.GetValue(save);
        if (path is not null && data.HistoricalArms.Count > 0)
        {
            MapPriorJson.CheckSavable(data.TimeUnit, path);
        }

        var report = Prepare(settings, table);
        var map = WithProgress("Sampling", progress => MetaAnalysis.DeriveMapPrior(data, settings.Analysis, progress, cancellation));
        Terminal.Warnings([.. map.Warnings, .. data.Warnings], settings.Format);

        // A saved prior carries no warning with it, so one that cannot be trusted is not saved.
        if (path is not null && map.Convergence.Converged)
        {
            MapPriorJson.Save(map.Prior, path);
        }

        if (path is not null)
        {
            Terminal.Note(
                map.Convergence.Converged
                    ? $"Saved the prior as {path}."
                    : $"warning: {path} was not written, because the fit did not converge."
            );
        }

        return Finish(
            settings,
            settings.Format == OutputFormat.Json ? ResultJson.Write(map) : TextSummary.Write(map, table),
            map.Convergence.Converged,
            () => report?.Write(map, cancellation)
        );
    }
}
