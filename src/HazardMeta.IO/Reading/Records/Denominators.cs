namespace HazardMeta.IO.Reading;

/// <summary>What a row's n is.</summary>
internal enum Denominator
{
    Patients,
    PersonTime,

    /// <summary>The cases and the controls of a case-control study, which give no risk.</summary>
    CasesAndControls,
}

/// <summary>Reads a column that says what each row's n is, as the column "type" of R's dosresmeta does.</summary>
internal static class Denominators
{
    public const string Role = "n-type";

    /// <summary>Null if the text says no such thing.</summary>
    public static Denominator? Of(string text) =>
        new Heading(text) switch
        {
            { Key: "ci" or "cumulativeincidence" or "risk" or "count" or "counts" or "binary" or "binomial" or "persons" or "people" } =>
                Denominator.Patients,
            { Key: "ir" or "incidencerate" or "rate" or "rates" or "poisson" } => Denominator.PersonTime,
            { Key: "cc" or "casecontrol" } => Denominator.CasesAndControls,
            var name when name.Rank("exposure") is not null => Denominator.PersonTime,
            var name when name.Rank("n") is not null => Denominator.Patients,
            _ => null,
        };
}
