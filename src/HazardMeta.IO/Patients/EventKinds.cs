using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Patients;

/// <summary>What sets an event apart in the standard tables of safety. A keyword names its table.</summary>
[Flags]
internal enum EventKinds
{
    None = 0,
    Serious = 1,
    Severe = 2,
    Withdrawn = 4,
}

/// <summary>Reads the kinds of the events in one file of ADAE.</summary>
internal sealed class KindReader(PatientFile file)
{
    private const int SevereGrade = 3;

    private readonly Func<int, bool> isSerious = file.Flags("serious");
    private readonly Func<int, bool?> byGrade = file.Read("grade", IsSevere, null),
        bySeverity = file.Read("severity", IsSevere, null),
        isWithdrawn = file.Read("action", IsWithdrawn, null);

    /// <summary>The kinds that a row has, and those of which it says either yes or no.</summary>
    public (EventKinds Has, EventKinds Tells) Of(int row)
    {
        static EventKinds If(bool holds, EventKinds kind) => holds ? kind : EventKinds.None;
        var (severe, withdrawn) = (byGrade(row) ?? bySeverity(row), isWithdrawn(row));
        return (
            If(isSerious(row), EventKinds.Serious) | If(severe == true, EventKinds.Severe) | If(withdrawn == true, EventKinds.Withdrawn),
            If(file.Header["serious"] is not null, EventKinds.Serious)
                | If(severe is not null, EventKinds.Severe)
                | If(withdrawn is not null, EventKinds.Withdrawn)
        );
    }

    // A grade may be written as 3 or as "Grade 3", and a severity may be coded from 1 for mild.
    private static bool? IsSevere(Cell cell) =>
        cell.Text.ToUpperInvariant().Replace('-', ' ') switch
        {
            "MILD" or "MODERATE" => false,
            "SEVERE" or "VERY SEVERE" or "LIFE THREATENING" or "FATAL" or "DEATH" => true,
            var text => text.FirstOrDefault(char.IsAsciiDigit) is >= '0' and <= '5' and var grade ? grade - '0' >= SevereGrade : null,
        };

    // Words outside CDISC's list could mean either, and say nothing.
    private static bool? IsWithdrawn(Cell cell) =>
        cell.Text.ToUpperInvariant() switch
        {
            var text when text.Contains("INTERRUPT", StringComparison.Ordinal) || text.Contains("TEMPORAR", StringComparison.Ordinal) =>
                false,
            var text when text.Contains("WITHDRAWN", StringComparison.Ordinal) || text.Contains("DISCONTINU", StringComparison.Ordinal) =>
                true,
            "NONE" or "NOT APPLICABLE" or "NOT CHANGED" or ['D', 'O', 'S', 'E', ' ', ..] => false,
            _ => null,
        };
}
