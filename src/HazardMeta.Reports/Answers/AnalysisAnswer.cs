using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Settings;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Tables;

namespace HazardMeta.Reports.Answers;

/// <summary>An answer from a table of trials, which its settings reproduce.</summary>
internal abstract class AnalysisAnswer(Verb verb, string title) : Answer
{
    /// <summary>The draws, if they can be saved.</summary>
    protected virtual (PosteriorDraws Draws, Convergence Checks)? Draws => null;

    public sealed override ReportContents Report(RunSettings settings, TrialTable? source, string folder)
    {
        string command = verb.Keyword();
        var (page, tables) = Contents(source);
        return new(
            title,
            string.Join(": ", new[] { source?.Name, source?.Outcomes is [{ Name.Length: > 0 } only] ? only.Name : null }.OfType<string>()),
            [
                .. page,
                .. Reproduction(
                    source,
                    settings.Analysis.Seed,
                    [command, .. Invocation.Arguments(settings)],
                    $"This command gives the same figures, and so does hazmeta {command} --settings settings.toml with the file beside this report:"
                ),
            ],
            tables,
            [
                OutputFile.OfText("result.json", Json),
                OutputFile.OfText("settings.toml", () => SettingsFile.Write(Pinned(settings, source), folder)),
                .. DrawFiles(settings),
            ]
        );
    }

    /// <summary>The report's page and its tables.</summary>
    protected abstract (Block[] Page, DataTable[] Tables) Contents(TrialTable? source);

    /// <summary>The anchors that the settings' own led to.</summary>
    protected abstract IEnumerable<Anchor> Anchors(RunSettings settings);

    // A stored file names the anchor and the timing that were used, so that no later default can change its model. Beside patients, each outcome has its own timing.
    private RunSettings Pinned(RunSettings settings, TrialTable? source) =>
        settings with
        {
            Analysis = settings.Analysis with
            {
                StatedAnchor = Anchors(settings).Distinct().ToList() is [var anchor] ? anchor : settings.Analysis.StatedAnchor,
                StatedEventTimes = source?.HasPatients == true ? settings.Analysis.StatedEventTimes : settings.Analysis.EventTimes,
            },
        };

    private IEnumerable<OutputFile> DrawFiles(RunSettings settings) =>
        settings.SaveDraws && Draws is var (draws, checks)
            ? Enumerable
                .Range(0, draws.Chains)
                .Select(chain => new OutputFile(ReportFolder.DrawsName(chain), stream =>
                    CmdStanCsv.Write(stream, draws, checks, chain, settings.Analysis.Seed)
                ))
            : [];
}
