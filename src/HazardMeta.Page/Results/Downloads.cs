using System.IO.Compression;
using System.Text;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Files;
using HazardMeta.IO.Settings;
using HazardMeta.IO.Tables;
using HazardMeta.Page.Data;
using HazardMeta.Page.Exchange;
using HazardMeta.Reports.Answers;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Sections;

namespace HazardMeta.Page.Results;

/// <summary>The files that the page offers, each with what its user should know of it.</summary>
internal static class Downloads
{
    public static readonly string[] Names = ["report.html", "report.docx", "report.zip", "review.html", "review.docx", "review.zip", ReviewFile.Name, "map-prior.json", "rbest.json"];

    /// <param name="name">The file's name.</param>
    /// <param name="job">The open analysis.</param>
    /// <param name="pins">The results that were pinned.</param>
    /// <param name="pinned">The analyses behind them.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static (byte[] Bytes, List<string> Notes) Report(string name, Job job, Figures[] pins, Assignment[] pinned, CancellationToken cancellation) =>
        Pack(name, Session.Disclose(job.Contents, job.Task.Document, pins, pinned), [job.Task, .. pinned], cancellation);

    /// <summary>The pinned analyses as one review.</summary>
    /// <exception cref="InputException">There are none, or two have one name.</exception>
    public static (byte[] Bytes, List<string> Notes) Review(string name, Job[] jobs, string? title, CancellationToken cancellation)
    {
        ReviewPart[] parts =
        [
            .. jobs.Select(
                (job, i) =>
                    new ReviewPart(
                        new(
                            string.IsNullOrWhiteSpace(job.Task.Request.Label)
                                ? Invariant($"Analysis {i + 1}")
                                : job.Task.Request.Label.Trim(),
                            job.Task.Verb,
                            job.Task.Saved
                        ),
                        job.Task.Document.Require(),
                        job.Answer,
                        []
                    )
            ),
        ];
        InputException.ThrowIfAny([
            .. parts is [] ? ["A review is made of pinned analyses. Press “Pin” on each."] : Array.Empty<string>(),
            .. parts.CountBy(part => part.Entry.Name, StringComparer.OrdinalIgnoreCase).Where(same => same.Value > 1).Select(same => $"Two pins are named '{same.Key}'. Give each its own name in the table of pins."),
        ]);
        Assignment[] tasks = [.. jobs.Select(job => job.Task)];
        var (bytes, notes) = Pack(name == ReviewFile.Name ? name : name.Replace("review", "report", StringComparison.Ordinal), Session.Disclose(new ReviewAnswer(title, parts).Report(new(), null, "."), tasks), tasks, cancellation);
        return (bytes, name == ReviewFile.Name ? ["The review file looks for its data in a folder data beside it. The review's folder has both."] : notes);
    }

    /// <summary>The MAP prior of the historical arms, for HazardMeta or for RBesT.</summary>
    /// <exception cref="InputException">The data give none that can be trusted.</exception>
    public static (byte[] Bytes, List<string> Notes) Prior(string name, Assignment task, CancellationToken cancellation)
    {
        var map = (MapAnswer)new AnalysisRequest(Verb.Map, task.Settings, task.Document.Require()).Run(_ => null, cancellation);
        InputException.ThrowIfAny(
            !map.Converged ? [$"The fit of the historical arms did not converge, so no prior is saved. Try more {Mention.Draws}."]
            : (name == "rbest.json" ? map.Risk is null : map.Prior.TimeUnit is null) ? [$"A saved prior needs the unit of the follow-up. Give it with {Mention.TimeUnit}."]
            : []
        );
        return name == "rbest.json"
            ? (
                Encoding.UTF8.GetBytes(RBesTJson.Write(map.Risk!, task.Settings.Analysis.MapWeight)),
                [
                    MapSections.Risk(map.Risk, task.Settings.Analysis.Level) ?? "",
                    .. map.Risk!.Misfit > 0.05
                        ? [Invariant($"The betas depart from it by {map.Risk.Misfit:F2} in probability.")]
                        : Array.Empty<string>(),
                ]
            )
            : (Encoding.UTF8.GetBytes(MapPriorJson.Write(map.Prior)), []);
    }

    // One file of a report or, for a zip, all of them with the data.
    private static (byte[] Bytes, List<string> Notes) Pack(string name, ReportContents contents, Assignment[] tasks, CancellationToken cancellation)
    {
        var painter = SkiaWriter.ForThisMachine();
        var files = contents.Files(painter);
        if (!name.EndsWith(".zip", StringComparison.Ordinal))
        {
            return (Bytes(files.Single(file => file.Name == name)), name == "report.docx" ? ReportContents.Shortcomings(painter) : []);
        }

        using var memory = new MemoryStream();
        using (var zip = new ZipArchive(memory, ZipArchiveMode.Create))
        {
            HeldFile[] all =
            [
                .. files.Select(file => new HeldFile(file.Name, Bytes(file))),
                .. tasks.SelectMany(task => task.Files).DistinctBy(file => file.Path),
            ];
            string list = FileList.Text(all.Select(file => (Sha256.Of(file.Bytes), file.Path)));
            foreach (var (path, bytes) in all.Append(new(FileList.Name, Encoding.UTF8.GetBytes(list))))
            {
                cancellation.ThrowIfCancellationRequested();
                using var entry = zip.CreateEntry(path, CompressionLevel.Fastest).Open();
                entry.Write(bytes);
            }
        }

        return (
            memory.ToArray(),
            [.. ReportContents.Shortcomings(painter), .. Session.Withheld(tasks).Select(note => PageWords.Of(note.Text))]
        );
    }

    private static byte[] Bytes(OutputFile file)
    {
        using var memory = new MemoryStream();
        file.Write(memory);
        return memory.ToArray();
    }
}
