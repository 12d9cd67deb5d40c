namespace HazardMeta.IO.Patients;

/// <summary>A role in a file of ADaM, and the variables that can play it. The first of them that the file has is taken.</summary>
internal sealed record AdamVariable(string Role, params string[] Names)
{
    /// <summary>After a role, this marks a column that stands in where the role's own cell is blank.</summary>
    public const char Fallback = '+';

    private static readonly AdamVariable Study = new("trial", "STUDYID") { IsRequired = true };
    private static readonly AdamVariable Patient = new("patient", "USUBJID") { IsRequired = true };

    public static Dictionary<PatientRows, AdamVariable[]> ByKind { get; } =
        new()
        {
            [PatientRows.Adtte] =
            [
                Study,
                Patient,
                new("arm", "TRTA", "TRT01A", "TRTP", "TRT01P") { IsRequired = true },
                new("time", "AVAL") { IsRequired = true },
                new("censored", "CNSR") { IsRequired = true },
                new("outcome", "PARAM", "PARAMCD"),
                new("unit", "AVALU"),
                new("start", "STARTDT"),
                new("end", "ADT"),
                new("safety", "SAFFL"),
                new("competing"),
                new("class"),
            ],
            [PatientRows.Adsl] =
            [
                Study,
                Patient,
                new("arm", "TRT01A") { IsRequired = true },
                new("safety", "SAFFL") { IsRequired = true },
                new("start", "TRTSDT", "TR01SDT") { IsRequired = true },
                new("last-dose", "TRTEDT", "TR01EDT"),
                new("end", "EOSDT", "RFENDT", "DCUTDT", "LSTALVDT") { FallsBackByRow = true },
                new("period-end", "AP01EDT"),
                new("next-period", "AP02SDT", "TR02SDT") { FallsBackByRow = true },
                new("period-last-dose", "TR01EDT"),
                new("next-arm", "TRT02A", "TRT02P"),
                new("died", "DTHFL"),
                new("death-date", "DTHDT"),
                new("study-status", "EOSSTT"),
                new("treatment-status", "EOTSTT"),
            ],
            [PatientRows.Adae] =
            [
                Study,
                Patient,
                new("outcome", "AEDECOD") { IsRequired = true },
                new("class", "AEBODSYS", "AESOC"),
                new("onset", "ASTDT", "AESTDTC") { IsRequired = true, FallsBackByRow = true },
                new("emergent", "TRTEMFL") { IsRequired = true },
                new("event-arm", "TRTA"),
                new("period", "APERIOD"),
                new("serious", "AESER"),
                new("grade", "AETOXGR", "ATOXGR"),
                new("severity", "AESEV", "ASEV"),
                new("action", "AEACN"),
                new("result", "AEOUT"),
                new("fatal", "AESDTH"),
            ],
        };

    public bool IsRequired { get; init; }

    /// <summary>Whether a row that leaves one of the variables blank takes the next.</summary>
    public bool FallsBackByRow { get; init; }

    /// <summary>The variables of a file that a row tries in turn. A date always falls back on its date-time.</summary>
    public string[] In(Func<string, bool> has)
    {
        var present = Names
            .Select(name => (name.EndsWith("DT", StringComparison.Ordinal) ? new[] { name, name + "M" } : [name]).Where(has).ToArray())
            .Where(found => found is not []);
        return [.. (FallsBackByRow ? present : present.Take(1)).SelectMany(found => found)];
    }
}
