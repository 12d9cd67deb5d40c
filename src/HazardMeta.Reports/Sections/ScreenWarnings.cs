using HazardMeta.Data;
using HazardMeta.Reports.Wording;
using HazardMeta.Screening;

namespace HazardMeta.Reports.Sections;

/// <summary>The warnings of a screen's many fits, gathered into a few.</summary>
internal static class ScreenWarnings
{
    private const int MostVariants = 3;

    public static Notice Failure(Outcome outcome) =>
        new("outcome-failed", $"'{outcome.Name}' could not be analysed.", outcome.Reason) { Outcomes = [outcome.Name] };

    public static Notice[] Failures(Screen screen) =>
        [
            .. screen.Failed.Take(20).Select(Failure),
            .. screen.Failed.Count > 20
                ? [new("outcome-failed", Invariant($"{screen.Failed.Count - 20:N0} more could not be analysed."), "The JSON lists them.")]
                : Array.Empty<Notice>(),
        ];

    /// <summary>With so many fits, warnings that are alike are counted.</summary>
    public static IEnumerable<Notice> Of(Screen screen) =>
        [
            .. screen.Warnings,
            .. Failures(screen),
            .. screen.Outcomes[0].Fit.Settings is var settings
            && (settings.Anchor != Analysis.Anchor.Within || settings.Covariates.Count + settings.Subgroups.Count > 0)
                ?
                [
                    new(
                        "second-stage-within",
                        "The probabilities of harm and the flags come from the comparisons within trials, without borrowing, covariates or subgroups. Only the outcomes' own hazard ratios follow those options."
                    ),
                ]
                : Array.Empty<Notice>(),
            .. screen
                .Outcomes.SelectMany(outcome =>
                    outcome.Fit.Warnings.Where(warning => warning.Code != "too-sparse").Select(warning => (outcome.Name, Warning: warning))
                )
                .GroupBy(pair => pair.Warning.Code)
                .SelectMany(same => Gather([.. same], screen.Outcomes.Count)),
        ];

    // A warning is said of several outcomes only if its finding holds for each.
    private static IEnumerable<Notice> Gather((string Name, Notice Warning)[] ofOneKind, int outcomes)
    {
        static Notice Scoped(IEnumerable<(string Name, Notice Warning)> some, Func<int, string, string> scope) =>
            some.Select(pair => pair.Name).Distinct().ToList() is var names
                ? some.First().Warning.Within(scope(names.Count, names[0])) with
                {
                    Outcomes = names,
                }
                : null!;
        var alike = ofOneKind.GroupBy(pair => pair.Warning).ToList();
        var ofAll = alike.FindAll(same => same.Count() == outcomes);
        var others = alike.Except(ofAll).ToList();
        return
        [
            .. ofAll.Select(same => same.Key),
            .. others.Count > MostVariants
                ?
                [
                    Scoped(
                        others.SelectMany(same => same),
                        (count, first) =>
                            count == 1
                                ? $"For '{first}'"
                                : Invariant($"For '{first}', and with their own figures or sides for {count - 1:N0} more")
                    ),
                ]
                : others.Select(same =>
                    Scoped(same, (count, first) => count == 1 ? $"For '{first}'" : $"In {Words.Count(count, "outcome")}, such as '{first}'")
                ),
        ];
    }
}
