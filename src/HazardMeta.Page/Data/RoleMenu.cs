using HazardMeta.IO.Reading;
using HazardMeta.Page.Exchange;

namespace HazardMeta.Page.Data;

/// <summary>The roles that a column can be given, in words.</summary>
internal static class RoleMenu
{
    /// <summary>What stands for a column that counts one of several outcomes.</summary>
    public const string OfOutcome = "outcome-events";

    private static readonly Dictionary<string, string> Labels = new()
    {
        ["trial"] = "Trial",
        ["year"] = "Year",
        ["historical"] = "Historical",
        ["outcome"] = "Outcome",
        ["class"] = "Outcome's class",
        ["onset"] = "Median time to onset",
        ["dose"] = "Dose",
        ["risk-of-bias"] = "Risk of bias",
        ["comparison"] = "Comparison, as 'A vs B'",
        ["hr"] = "Hazard ratio",
        ["lower"] = "Lower limit",
        ["upper"] = "Upper limit",
        ["interval"] = "Interval",
        ["log-hr"] = "Log hazard ratio",
        ["se"] = "Its standard error",
        ["variance"] = "Its variance",
        ["o-e"] = "Log-rank O − E",
        ["arm"] = "Arm",
        ["n"] = "Patients",
        ["y"] = "Events",
        ["z"] = "Early leavers",
        ["m"] = "Fatal events",
        ["competing"] = "Deaths from other causes",
        ["deaths"] = "Deaths from any cause",
        ["tau"] = "Follow-up",
        ["exposure"] = "Person-time",
        ["mean-time"] = "Mean time on study",
        ["median-time"] = "Median time on study",
        [Roles.EventFree] = "Event-free",
        [Roles.Completed] = "Completers",
    };

    /// <summary>All roles, with those of numbered arms where the table has such.</summary>
    public static Choice[] Of(Table? table)
    {
        string[] used = [.. table?.Map.Roles.Keys ?? Enumerable.Empty<string>()];
        var numbered = used.Where(Roles.IsNumbered)
            .Select(role => role.Split('.')[0])
            .Distinct()
            .SelectMany(number => Roles.OfArm.Select(role => $"{number}.{role}"));
        return
        [
            .. Roles
                .All.Concat(numbered)
                .Union(used)
                .Select(role =>
                    role.Split('.') is [var arm, var own]
                        ? char.IsAsciiDigit(arm[0])
                            ? new Choice(role, $"{Labels[own]} {arm}", $"Arm {arm}")
                            : new Choice(role, $"{Labels[own]}, {arm}", $"One row a trial: its {arm} arm")
                        : new Choice(
                            role,
                            Labels[role],
                            Roles.OfArm.Contains(role) ? "One row an arm"
                                : Roles.OfRatio.Contains(role) ? "A reported ratio"
                                : "Any table"
                        )
                ),
            .. table?.Layout.Outcomes.Count > 0
                ? [new Choice(OfOutcome, "An outcome's events", "Found by its header")]
                : Array.Empty<Choice>(),
        ];
    }
}
