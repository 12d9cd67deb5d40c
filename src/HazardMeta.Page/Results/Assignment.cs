using System.Text;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Settings;
using HazardMeta.Page.Data;
using HazardMeta.Page.Exchange;
using HazardMeta.Reports.Answers;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Page.Results;

/// <summary>A request with its data read and its options parsed.</summary>
internal sealed record Assignment(Request Request, Verb Verb, Document Document, RunSettings Settings)
{
    /// <summary>The inputs that a download may hold.</summary>
    public HeldFile[] Files =>
        [
            .. Document.Copies.Values.SelectMany(files => files),
            .. Document.Groups is { } groups ? [groups] : Array.Empty<HeldFile>(),
            .. Request.MapPrior is { } prior ? [new(Settings.MapPriorFile!, Encoding.UTF8.GetBytes(prior.Text))] : Array.Empty<HeldFile>(),
        ];

    /// <summary>Its settings in a downloaded folder, where they name the copies of its inputs.</summary>
    public RunSettings Saved => Settings.WithInputs(path => Document.Copies.GetValueOrDefault(path) is [var copy, ..] ? copy.Path : path);

    /// <summary>Its result in a line, by which it is pinned.</summary>
    public Figures Figures(string ratio, string withinTrials, int trials) =>
        new(
            ratio,
            withinTrials,
            trials,
            Shell.Typed([Verb.Keyword(), .. Invocation.Arguments(Settings with { Data = [], Wording = new() })]),
            (
                Document.Changes is []
                    ? "as given"
                    : $"{Words.Count(Document.Changes.Length, "correction")} (SHA-256 {Document.Require().Checksum[..6]}…)"
            ) + string.Concat(Document.More.Select(file => $", with {Path.GetFileName(file.Path)}")),
            Verb is Verb.Screen or Verb.Safety ? null : Names.Of(Settings with { Wording = new() }, Document.Table).Outcome
        );
}
