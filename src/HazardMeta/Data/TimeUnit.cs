namespace HazardMeta.Data;

/// <summary>The unit of follow-up.</summary>
public enum TimeUnit
{
    /// <summary>Days, 365.2425 to the year.</summary>
    Days,

    /// <summary>Weeks of seven days.</summary>
    Weeks,

    /// <summary>Months, twelve to the year.</summary>
    Months,

    /// <summary>Years.</summary>
    Years,
}

/// <summary>Converts between units of time.</summary>
internal static class TimeUnits
{
    /// <summary>The length of one unit, in years.</summary>
    public static double InYears(this TimeUnit unit) =>
        unit switch
        {
            TimeUnit.Days => 1 / 365.2425,
            TimeUnit.Weeks => 7 / 365.2425,
            TimeUnit.Months => 1 / 12.0,
            _ => 1,
        };
}
