namespace HazardMeta.IO.Reading;

/// <summary>The roles that a column can play.</summary>
internal static class Roles
{
    public const string Treatment = "treatment.",
        Control = "control.";

    /// <summary>The patients without the event, from which n follows in a fourfold table.</summary>
    public const string EventFree = "event-free";

    /// <summary>The patients who did not leave early, from which z follows.</summary>
    public const string Completed = "completed";

    public static readonly string[] Counts = ["n", "y", "z", "m"];

    /// <summary>The counts, and those from which one of them follows.</summary>
    public static readonly string[] AllCounts = [.. Counts, EventFree, Completed, "competing", "deaths"];

    /// <summary>The mean and the median time for which an arm's patients were on study or on treatment.</summary>
    public static readonly string[] Stays = ["mean-time", "median-time"];
    public static readonly string[] Estimates = ["hr", "log-hr", "o-e"];
    public static readonly string[] OfRatio = ["hr", "lower", "upper", "interval", "log-hr", "se", "variance", "o-e"];
    public static readonly string[] OfRow =
    [
        "trial",
        "year",
        "historical",
        "outcome",
        "subgroup",
        "class",
        "onset",
        "dose",
        "comparison",
        "risk-of-bias",
        "n-type",
        UnitColumn.Role,
        .. OfRatio,
    ];
    public static readonly string[] OfArm = ["arm", .. AllCounts, "tau", "exposure", .. Stays];
    public static readonly string[] All =
    [
        .. OfRow,
        .. OfArm,
        .. OfArm.Select(role => Treatment + role),
        .. OfArm.Select(role => Control + role),
    ];

    /// <summary>The roles that only a row that is one patient has.</summary>
    public static readonly string[] OfPatient = ["patient", "time", "event", "censored", "entry"];

    /// <summary>The role without the arm that it belongs to.</summary>
    public static string Bare(string role) => role[(role.LastIndexOf('.') + 1)..];

    /// <summary>Whether a role's cells are figures, and not names.</summary>
    public static bool IsNumber(string role) =>
        Bare(role) is var bare
        && bare != "arm"
        && (OfArm.Contains(bare) || OfRatio.Contains(bare) || bare is "dose" or "onset" or "historical");

    /// <summary>Whether it is an arm's role after that arm's number, as in <c>2.z</c>.</summary>
    public static bool IsNumbered(string role) =>
        role.Split('.') is [[_, ..] number, var rest] && number.All(char.IsAsciiDigit) && OfArm.Contains(rest);
}
