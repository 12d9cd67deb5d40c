using HazardMeta.IO.Patients;
using HazardMeta.IO.Reading;

namespace HazardMeta.Page.Exchange;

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
        ["subgroup"] = "Time point or subgroup of an outcome",
        ["class"] = "Outcome's class",
        ["onset"] = "Median time to onset",
        ["dose"] = "Dose",
        ["risk-of-bias"] = "Risk of bias",
        ["comparison"] = "Comparison, as 'A vs B'",
        ["n-type"] = "Whether n is patients or person-time",
        ["unit"] = "Unit of the row's times",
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
        ["z"] = "Drop-outs",
        ["m"] = "Fatal events",
        ["competing"] = "Deaths from other causes",
        ["deaths"] = "Deaths from any cause",
        ["tau"] = "Follow-up",
        ["exposure"] = "Person-time",
        ["mean-time"] = "Mean time on study",
        ["median-time"] = "Median time on study",
        [Roles.EventFree] = "Event-free",
        [Roles.Completed] = "Completers",
        ["patient"] = "Patient",
        ["time"] = "Time to the event, or to the end",
        ["event"] = "Had the event",
        ["entry"] = "Late entry",
        ["censored"] = "Was censored",
    };

    /// <summary>A role as its menu has it.</summary>
    public static string Label(string role) =>
        role.Split('.') is [var arm, var own] && Labels.TryGetValue(own, out string? label)
            ? label + (arm is [>= '0' and <= '9', ..] ? " " : ", ") + arm
            : Labels.GetValueOrDefault(role, role);

    /// <summary>The roles of a table of patients' times.</summary>
    public static Choice[] OfPatients =>
        Array.ConvertAll(PatientHeader.RolesOfTimes, role => new Choice(role, Labels[role], "One row a patient"));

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
                    role.Split('.') is [var arm, _] ? char.IsAsciiDigit(arm[0])
                            ? new Choice(role, Label(role), $"Arm {arm}")
                            : new Choice(role, Label(role), $"One row a trial: its {arm} arm")
                        : new Choice(
                            role,
                            Labels[role],
                            Roles.OfArm.Contains(role) ? "One row an arm"
                                : Roles.OfRatio.Contains(role) ? "A reported ratio"
                                : "Any table"
                        )
                ),
            .. Roles.OfPatient.Select(role => new Choice(role, Labels[role], "One row a patient")),
            new(OfOutcome, "An outcome's events", "Found by its header"),
        ];
    }
}
