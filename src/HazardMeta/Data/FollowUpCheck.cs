namespace HazardMeta.Data;

/// <summary>Queries a follow-up that no trial has.</summary>
internal static class FollowUpCheck
{
    private const string Code = "long-follow-up";
    private const double LongestYears = 25;

    /// <summary>The warnings, with this check's own brought up to date for these arms.</summary>
    public static Notice[] Renew(IEnumerable<Notice> warnings, IEnumerable<Arm> arms, TimeUnit? unit)
    {
        double years =
            arms.Select(arm => arm.Times?.Longest ?? (arm.HasFollowUp ? arm.FollowUp : 0)).DefaultIfEmpty().Max() * (unit?.InYears() ?? 0);
        var others = warnings.Where(warning => warning.Code != Code);
        return years > LongestYears
            ?
            [
                .. others,
                new(
                    Code,
                    Invariant($"The longest follow-up is {years:0.#} years, which hardly any trial has."),
                    "Check the time unit, and that tau is the follow-up of one patient and not time summed over patients."
                )
                {
                    Figures = [("years", years)],
                },
            ]
            : [.. others];
    }
}
