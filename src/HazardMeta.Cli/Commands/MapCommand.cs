using HazardMeta.Cli.Output;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Files;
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
        // Only a mixture is replaced, so that a slip cannot cost the data.
        if (
            request.Settings.RBesT is { } file
            && Path.Exists(file)
            && (
                !File.Exists(file)
                || new FileInfo(file).Length > 100_000
                || !File.ReadAllText(file).Contains("betaMix", StringComparison.Ordinal)
            )
        )
        {
            throw new InputException($"--rbest would overwrite '{file}', which is no beta mixture. Choose another name.");
        }

        if (parsed.GetValue(save) is { } path && request.Table.ToTrialSet() is { HistoricalArms.Count: > 0 } data)
        {
            MapPriorJson.CheckSavable(data.TimeUnit, path);
        }
    }

    // A saved prior carries no warning with it, so one that cannot be trusted is not saved.
    protected override void Keep(ParseResult parsed, RunSettings settings, Answer answer)
    {
        if (settings.RBesT is { } file)
        {
            SaveRisk((MapAnswer)answer, file, settings.Analysis.MapWeight);
        }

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

    private static void SaveRisk(MapAnswer map, string path, double weight)
    {
        var risk = map.Risk
            ?? throw new InputException(
                "--rbest needs a risk, and the data do not say how long their follow-up is. Give it with --time-unit, or drop --horizon."
            );
        if (!map.Converged)
        {
            Terminal.Note($"warning: {path} was not written, because the fit did not converge.");
            return;
        }

        AtomicFile.Write(path, RBesTJson.Write(risk, weight), overwrite: true);
        Terminal.Note(
            Invariant(
                $"Saved the prior of that risk as {path}, with weight {1 - weight:0.###} on a uniform robust part. It is for patients who are followed for the whole time."
            )
        );
        if (risk.Misfit > 0.05)
        {
            Terminal.Note(
                Invariant(
                    $"warning: the betas depart from the prior by {risk.Misfit:F2} in probability, because RBesT needs their a and b to be 1 or more."
                )
            );
        }
    }
}
