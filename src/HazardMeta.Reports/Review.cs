using System.Text.Json.Nodes;
using HazardMeta.Checks;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Json;
using HazardMeta.IO.Results;
using HazardMeta.IO.Settings;
using HazardMeta.IO.Tables;
using HazardMeta.Numerics;
using HazardMeta.Reports.Answers;

namespace HazardMeta.Reports;

/// <summary>Many analyses from one TOML file, checked and ready to run.</summary>
public sealed class Review
{
    private readonly string? title;
    private readonly ReviewPart[] parts;
    private readonly JsonObject? earlier;

    private Review(ReviewFile file, RunSettings settings, ReviewPart[] parts) =>
        (title, Settings, this.parts, earlier) = (
            file.Title,
            settings,
            parts,
            settings.Since is { } folder ? StoredResult.Of(StoredResult.OfReview, folder) : null
        );

    /// <summary>What holds for the whole run: its folder, its format and any earlier run.</summary>
    internal RunSettings Settings { get; }

    internal IEnumerable<TrialTable?> Tables => parts.Select(part => part.Table);

    /// <summary>Reads the file and its data. Every mistake in the file is thrown at once, with its line; a fault in an analysis's data fails only that one, later.</summary>
    /// <param name="path">The review file.</param>
    /// <param name="overrides">Options that win over the file's, such as <c>since</c> or <c>threads</c>.</param>
    public static Review Open(string path, IReadOnlyList<SettingValue>? overrides = null) => Open(path, overrides ?? [], moved: []);

    /// <summary>The same where some of its inputs have moved to these paths.</summary>
    internal static Review Open(string path, IReadOnlyList<SettingValue> overrides, IReadOnlyList<string> moved)
    {
        var file = ReviewFile.Read(path, overrides);

        // A file whose name no analysis has stands only for one that is gone.
        string[] Own(RunSettings run) =>
            [
                .. moved.Where(now =>
                    run.Data.Any(was => Path.GetFileName(was) == Path.GetFileName(now)) || (!run.Data.All(Path.Exists) && !IsKnown(now))
                ),
            ];
        bool IsKnown(string now) =>
            file.Entries.Exists(entry => entry.Settings.Data.Any(was => Path.GetFileName(was) == Path.GetFileName(now)));
        var entries = file.Entries.ConvertAll(entry => entry with { Settings = entry.Settings.Relocated(Own(entry.Settings)) });
        var shared = new SharedFiles([
            .. file.Entries.SelectMany(entry => entry.Settings.Reading.Conditions).Select(condition => condition.Column),
        ]);
        ReviewPart[] parts = [.. entries.Select(entry => Prepare(entry, shared, file.Problems))];
        InputException.ThrowIfAny(file.ProblemsInOrder);
        return new(file, RunSettings.From(file.Run), parts);
    }

    /// <summary>Runs the analyses, several at a time. One that fails is reported in its place. Progress is the share of the analyses that is done.</summary>
    public ReviewResult Run(IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        var stored = earlier.Items("analyses").ToLookup(each => each.Text("name"));
        ReviewPart Finish(ReviewPart part)
        {
            try
            {
                var answer =
                    part.Problems.Count > 0
                        ? null
                        : new AnalysisRequest(part.Entry.Verb, part.Entry.Settings, part.Table!).Run(_ => null, cancellation);
                var before =
                    stored[part.Entry.Name].FirstOrDefault(each => each.Text("command") == part.Entry.Verb.Keyword()).At("result")
                    as JsonObject;
                return part with
                {
                    Answer = answer,
                    Changes =
                        earlier is null || answer is null ? null
                        : before is null ? [new("analyses", "This analysis is new.")]
                        : ResultChanges.Between(before, StoredResult.Parse(answer.Json())),
                };
            }
            catch (InputException exception)
            {
                return part with { Problems = [.. exception.Faults.Select(fault => fault.Message)] };
            }
        }

        return new(
            new(
                title,
                Work.Map(
                    parts.Length,
                    parts.Min(part => part.Entry.Settings.Analysis.Threads),
                    i => Finish(parts[i]),
                    progress,
                    cancellation
                )
            )
            {
                Changes = earlier is null
                    ? null
                    :
                    [
                        .. stored
                            .Select(each => each.Key)
                            .Except(parts.Select(part => part.Entry.Name))
                            .Select(name => new Change("analyses", $"'{name}' is no longer included.")),
                    ],
            }
        );
    }

    private static ReviewPart Prepare(ReviewEntry entry, SharedFiles shared, List<Problem> mistakes)
    {
        var (settings, data) = (entry.Settings, entry.Values.LastOrDefault(value => value.Key is "data" or "example"));
        string[] missing = [.. settings.Data.Where(path => !Path.Exists(path))];
        mistakes.AddRange(
            data is null
                ?
                [
                    new Problem("the analysis has no data. Name a file, as in data = \"trials.csv\", here or at the top.").Within(
                        entry.Place
                    ),
                ]
                : missing.Select(path =>
                    new Problem($"there is no file '{path}'. A path leads from the review file's folder.").Within(data.Origin!)
                )
        );
        TrialTable? table = null;
        IReadOnlyList<Problem> problems = [];
        try
        {
            table =
                data is null || missing is not []
                    ? null
                    : (settings with { Reading = settings.Reading with { Shared = shared } }).OpenData(() => Stream.Null);
            problems = table is null ? [] : new AnalysisRequest(entry.Verb, settings, table).FindProblems();
        }
        catch (InputException exception)
        {
            problems = exception.Faults;
        }

        mistakes.AddRange(
            problems
                .Select(problem => entry.AtItsKey(problem) ?? (IsOfFile(problem) ? problem.Within(entry.Place) : null))
                .OfType<Problem>()
        );
        return new(entry, table, null, [.. problems.Select(problem => problem.Message)]);

        // These two come of a key that is missing.
        bool IsOfFile(Problem problem) =>
            problem.Code == Problem.SeveralOutcomes
            || (entry.Verb == Verb.Design && NextTrial.FindProblems(settings.Analysis, []).Contains(problem.Text));
    }
}

/// <summary>A review that has been run.</summary>
public sealed class ReviewResult
{
    internal ReviewResult(ReviewAnswer answer) => Answer = answer;

    /// <summary>Whether every analysis was done, and converged.</summary>
    public bool IsComplete => Answer.Converged;

    internal ReviewAnswer Answer { get; }

    /// <summary>Its title, and each analysis's name, command and result.</summary>
    public string ToJson() => Answer.Json();

    /// <summary>Each analysis's finding, and the warnings, as plain text.</summary>
    public override string ToString() => Answer.ForTerminal(null);

    /// <summary>Writes the report with its figures, tables, data and review file, and returns what the user should know of the files.</summary>
    public IReadOnlyList<string> Write(string folder, CancellationToken cancellation = default) =>
        new Report(folder, new()).Write(Answer, cancellation);
}
