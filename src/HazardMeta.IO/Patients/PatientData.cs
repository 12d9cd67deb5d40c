using HazardMeta.Data;
using HazardMeta.IO.Reading;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Patients;

/// <summary>One outcome in files of patients.</summary>
/// <param name="Name">Its name; empty where the file gives none.</param>
/// <param name="Class">Its class.</param>
/// <param name="Arms">Makes its arms, of all patients or of those in one level.</param>
internal sealed record PatientOutcome(string Name, string? Class, Func<Level?, (PatientGroup Group, Arm Arm)[]> Arms)
{
    /// <summary>Whether none of its events counts, so that it is read only if it is named.</summary>
    public bool IsEmpty { get; init; }

    /// <inheritdoc cref="Screening.Outcome.Family"/>
    public string? Family { get; init; }

    /// <inheritdoc cref="Screening.Outcome.Overlaps"/>
    public bool Overlaps { get; init; }

    /// <summary>What its event is, where its name does not say.</summary>
    public string? Definition { get; init; }
}

/// <summary>What files of patients hold, without their rows.</summary>
/// <param name="Files">The files.</param>
/// <param name="Description">The kind of table, in words.</param>
internal sealed record PatientData(PatientFile[] Files, string Description)
{
    public TimeUnit? Unit { get; init; }

    public IReadOnlyList<PatientOutcome> Outcomes { get; init; } = [];

    /// <summary>Null if the files have problems.</summary>
    public PatientLevels? Levels { get; init; }

    /// <summary>Null unless the files are ADSL with ADAE, and have no problems.</summary>
    public Programme? Programme { get; init; }

    /// <summary>The checksum of any file of groups.</summary>
    public string? GroupsChecksum { get; init; }

    /// <summary>What chose the patients and the events.</summary>
    public RowFilter[] Filters { get; init; } = [];

    /// <summary>When a patient was at risk, if that was derived and not given.</summary>
    public string[] Definitions { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<Notice> Warnings { get; init; } = [];

    /// <summary>The studies that are in no outcome's arms.</summary>
    public SetAsideTrial[] SetAside { get; init; } = [];

    /// <summary>As in "1 row" or "1,200 rows".</summary>
    public static string Count(int count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");
}
