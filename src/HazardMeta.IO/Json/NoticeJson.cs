using HazardMeta.Data;
using HazardMeta.Screening;
using static HazardMeta.IO.Json.Values;

namespace HazardMeta.IO.Json;

/// <summary>A warning, as one message and in its parts.</summary>
internal sealed class NoticeJson(Notice of)
{
    public string Code => of.Code;

    public string Message => Worded(of.Phrase);

    public string Finding => Worded(of.Found);

    public string? Remedy => Worded(of.Advice);

    public PlaceJson? Place => PlaceJson.Of(of.Location);

    public IReadOnlyList<string> Trials => of.Trials;

    public IReadOnlyList<string> Treatments => of.Treatments;

    public IReadOnlyList<string> Columns => of.Columns;

    public IReadOnlyList<string> Outcomes => of.Outcomes;

    public FigureJson[] Figures => [.. of.Figures.Select(figure => new FigureJson(figure.Name, Finite(figure.Value)))];

    public static NoticeJson[] Of(IEnumerable<Notice> notices) => [.. notices.Select(notice => new NoticeJson(notice))];
}

internal sealed record FigureJson(string Name, double? Value);

/// <summary>A problem in its parts.</summary>
internal sealed record ProblemJson(string Code, string Text, PlaceJson? Place);

/// <summary>A place in a file. Lines are counted from 1.</summary>
internal sealed record PlaceJson(string? File, int[] Lines, string? Trial, string? Arm)
{
    public static PlaceJson? Of(Location? place) =>
        place is null ? null : new(place.File, [.. place.Lines.Distinct()], place.Trial, place.Arm);
}

/// <summary>An outcome that could not be analysed.</summary>
internal sealed record FailureJson(string Outcome, string Message)
{
    public static FailureJson[] Of(Screen screen) => [.. screen.Failed.Select(each => new FailureJson(each.Name, Worded(each.Reason)))];
}
