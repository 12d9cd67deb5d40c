namespace HazardMeta.Data;

/// <summary>The largest jobs that are accepted.</summary>
internal static class Limits
{
    /// <summary>The most main trials, and the most historical arms, in one analysis.</summary>
    public static int Trials => 5_000;

    /// <summary>The most treatments in one network.</summary>
    public static int Treatments => 250;

    /// <summary>The most patients in one arm.</summary>
    public static int PatientsPerArm => 10_000_000;

    /// <summary>The most stored values in one fit: chains × draws × parameters.</summary>
    public static long StoredValues => 250_000_000;
}
