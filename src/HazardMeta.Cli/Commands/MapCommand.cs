using HazardMeta.Cli.Output;
using HazardMeta.IO;
using HazardMeta.IO.Settings;
using HazardMeta.Reports.Answers;

namespace HazardMeta.Cli.Commands;

internal sealed class MapCommand : AnalysisCommand
{
    private readonly Option<string?> save = new("--save") { Description = "Save the prior as JSON, for --map-prior", HelpName = "FILE" };

    public MapCommand(CancellationToken cancellation)
        : base(Verb.Map, "Derive a meta-analytic-predictive (MAP) prior from the historical arms", cancellation) => Options.Insert(0, save);

    protected override void Prepare(ParseResult parsed, AnalysisRequest request)
    {
        if (parsed.GetValue(save) is { } path && request.Table.ToTrialSet() is { HistoricalArms.Count: > 0 } data)
        {
            MapPriorJson.CheckSavable(data.TimeUnit, path);
        }
    }

    // A saved prior carries no warning with it, so one that cannot be trusted is not saved.
    protected override void Keep(ParseResult parsed, Answer answer)
    {
        if (parsed.GetValue(save) is not { } path)
        {
            return;
        }

        if (answer is MapAnswer { Converged: true } map)
        {
            MapPriorJson.Save(map.Prior, path);
        }

        Terminal.Note(
            answer.Converged ? $"Saved the prior as {path}." : $"warning: {path} was not written, because the fit did not converge."
        );
    }
}
