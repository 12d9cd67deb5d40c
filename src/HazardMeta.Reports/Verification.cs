using System.Text.Json.Nodes;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Files;
using HazardMeta.IO.Json;
using HazardMeta.IO.Results;
using HazardMeta.IO.Settings;
using HazardMeta.Reports.Answers;
using HazardMeta.Reports.Documents;
using HazardMeta.Simulation;

namespace HazardMeta.Reports;

/// <summary>How a report's folder compares with the same run made again.</summary>
public enum Agreement
{
    /// <summary>Every figure is the same.</summary>
    Equal,

    /// <summary>The draws are others, as on another machine or release, and the figures agree as far as they can then.</summary>
    WithinMonteCarloError,

    /// <summary>The input or the figures differ.</summary>
    Differs,
}

/// <summary>The check of a report's folder: its files and its input by checksum, and its figures by running it again.</summary>
/// <param name="Agreement">The verdict.</param>
/// <param name="Differences">What differs, if anything does.</param>
/// <param name="StoredVersion">The release that wrote the folder.</param>
public sealed record Verification(Agreement Agreement, IReadOnlyList<string> Differences, string? StoredVersion)
{
    private const int MostShown = 40;

    /// <summary>Whether the folder's absolute risks answer another question than this release's do, and so were not compared.</summary>
    public bool HasOtherRisks { get; private init; }

    /// <summary>False for a folder of an earlier release without a list of its files, whose figures alone are compared.</summary>
    public bool AreFilesChecked { get; private init; } = true;

    /// <summary>Runs the folder again, and changes nothing in it.</summary>
    /// <param name="folder">A folder that holds a report.</param>
    /// <param name="overrides">Options that win over the stored ones: <c>data</c> for patients' files that have moved, or <c>threads</c>.</param>
    /// <param name="cancellation">Stops the run.</param>
    public static Verification Run(string folder, IReadOnlyList<SettingValue>? overrides = null, CancellationToken cancellation = default)
    {
        var stored = StoredResult.In(folder);
        var results = stored
            .Items("analyses")
            .Select(each => each.At("result"))
            .Prepend(stored)
            .Select(result => result.At("provenance"))
            .ToList();
        string? release = results.Select(each => each.Text("version")).FirstOrDefault(version => version is not null);

        // What the page of an earlier release downloaded has no list.
        bool hasList = FileList.In(folder).Count > 0;
        List<string> differences = [.. FileList.Changes(folder), .. ResultComparison.Contradictions(stored)];
        if (!hasList && release == Report.Version)
        {
            differences.Add($"The list of the folder's files, {FileList.Name}, is missing. Copy the folder with its hidden files");
        }

        if (differences is not [] || Again(stored, folder, overrides ?? [], differences, cancellation) is not { } json)
        {
            return new(Agreement.Differs, differences, release);
        }

        var again = StoredResult.Parse(json);

        // Before 0.4 the risks were for a world in which nobody leaves, and the settings could not say so.
        bool hasOtherRisks = release != Report.Version && ResultComparison.RemoveOtherRisks(stored, again) > 0;
        differences = ResultComparison.Unexplained(stored, again, release == Report.Version);
        return new(
            ResultComparison.Differences(stored, again) is [] ? Agreement.Equal
                : differences is [] ? Agreement.WithinMonteCarloError
                : Agreement.Differs,
            differences,
            release
        )
        {
            HasOtherRisks = hasOtherRisks,
            AreFilesChecked = hasList,
        };
    }

    /// <summary>The verdict and the differences.</summary>
    public string ToJson() =>
        JsonText.Text(
            new VerifyDocument
            {
                Agreement = Agreement.Keyword(),
                Differences = Differences,
                FilesChecked = AreFilesChecked,
                HasOtherRisks = HasOtherRisks,
                StoredVersion = StoredVersion,
                OwnVersion = Report.Version,
            }
        );

    /// <summary>The same as plain text.</summary>
    public override string ToString() =>
        TextRenderer.Render([
            new Lead(
                Agreement switch
                {
                    Agreement.Equal => "Verified: the input is unchanged, and all figures are equal.",
                    Agreement.WithinMonteCarloError =>
                        $"Verified: the input is unchanged, and the figures agree within Monte Carlo error. The folder is from HazardMeta {StoredVersion}, and this is {Report.Version}{(StoredVersion == Report.Version ? ", with other draws" : "")}.",
                    _ => "NOT verified. This differs:",
                }
            ),
            new Paragraph(AreFilesChecked ? "" : "The report's own files were not checked, since the folder has no list of them."),
            .. HasOtherRisks
                ? [new Paragraph("The absolute risks were not compared: that release's answer another question.")]
                : Array.Empty<Block>(),
            new Bullets([
                .. Differences.Take(MostShown),
                .. Differences.Count > MostShown
                    ? [Invariant($"and {Differences.Count - MostShown} more, which --format json lists")]
                    : Array.Empty<string>(),
            ]),
        ]);

    // Null, without a run, where the input is another.
    private static string? Again(
        JsonObject stored,
        string folder,
        IReadOnlyList<SettingValue> overrides,
        List<string> differences,
        CancellationToken cancellation
    )
    {
        string command = StoredResult.Command(stored)!;
        string[] moved = [.. overrides.Where(value => value.Key == "data").SelectMany(value => value.Values)];
        overrides = [.. overrides.Where(value => value.Key != "data")];
        if (command == StoredResult.OfReview)
        {
            var review = Review.Open(Path.Combine(folder, ReviewFile.Name), overrides, moved);
            differences.AddRange(
                review.Tables.Zip(stored.Items("analyses")).SelectMany(each => Changed(each.First, each.Second.At("result"))).Distinct()
            );
            return differences is [] ? review.Run(null, cancellation).ToJson() : null;
        }

        if (command == Verb.Simulate.Keyword())
        {
            var options = new SimulationOptions
            {
                Scenarios = [.. stored.Items("results").Select(row => (int)(row.Number("scenario") ?? 0))],
                Threads = RunSettings.From(overrides).Analysis.Threads,
            };
            return ResultJson.Write(
                Simulator.Run(StudyFile.Read(Path.Combine(folder, ReportFolder.StudyName)), options, null, cancellation)
            );
        }

        var (verb, settings) = (
            Spelling.Parse<Verb>(command),
            RunSettings.From([.. SettingsFile.Read(Path.Combine(folder, "settings.toml")), .. overrides]).Relocated(moved)
        );
        InputException.ThrowIfAny([
            .. settings
                .Data.Where(path => !Path.Exists(path))
                .Select(path =>
                    $"The folder has no copy of its input, and '{path}' is not there. Say where it is with --data FILE, once for each file."
                ),
        ]);
        var table = (settings with { Reading = settings.Reading with { ControlsAlone = verb == Verb.Map } }).OpenData(() => Stream.Null);
        differences.AddRange(Changed(table, stored));
        return differences is [] ? new AnalysisRequest(verb, settings, table).Run(_ => null, cancellation).Json() : null;
    }

    private static string[] Changed(TrialTable? table, JsonNode? result) =>
        table is not null && result.At("provenance").Text("inputSha256") is { } was && was != table.Checksum
            ? [$"The input {table.Name} has changed: its SHA-256 was {was}, and is {table.Checksum}"]
            : [];
}
