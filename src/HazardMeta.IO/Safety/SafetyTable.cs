using HazardMeta.Analysis;
using HazardMeta.Checks;
using HazardMeta.Diagnostics;
using HazardMeta.Screening;

namespace HazardMeta.IO;

/// <summary>The patients under one treatment, in one row of a table.</summary>
/// <param name="Name">The treatment, with its dose as the data have it.</param>
/// <param name="IsControl">Whether it is the control.</param>
/// <param name="Patients">Its patients.</param>
/// <param name="Events">Those of them who had the event.</param>
/// <param name="PatientYears">Their time at risk, until any first event.</param>
public sealed record SafetyArm(string Name, bool IsControl, int Patients, int Events, double PatientYears);

/// <summary>One outcome in a table of safety; or one trial, in the table of trials.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Class">The organ class or the group under which it stands.</param>
/// <param name="Arms">Each dose, and then the control, summed over the trials.</param>
public sealed record SafetyRow(string Name, string? Class, IReadOnlyList<SafetyArm> Arms)
{
    /// <summary>Whether the rows after it are parts of it, as terms are of their class and subgroups of all patients.</summary>
    public bool IsHeading { get; internal init; }

    /// <summary>The column and the level, in a subgroup's row.</summary>
    public (string Column, string Level)? Subgroup { get; internal init; }

    /// <summary>Its comparison within trials, without absolute risks; null in a table that compares nothing.</summary>
    public FitResult? Fit { get; internal init; }

    /// <summary>Whether it is flagged as a harm, among the outcomes of its kind.</summary>
    public bool Flagged { get; internal init; }

    /// <summary>Each side's share of patients with the event, averaged over the trials by their size.</summary>
    public Incidence? Incidence => Fit is null ? null : Incidence.Of(Fit.Data);

    /// <summary>The difference of those shares.</summary>
    public Estimate? AdjustedRiskDifference { get; internal init; }

    /// <summary>Each side's first events per patient-year, averaged over the trials as their difference is.</summary>
    public (double Treatment, double Control)? Rates => Fit is null ? null : ScoreIntervals.Rates(ClassicalEstimates.InYears(Fit.Data));

    /// <summary>The difference of those rates.</summary>
    public Estimate? RateDifference { get; internal init; }

    /// <summary>In the table of all exposure: the first events per patient-year, with the exact Poisson interval.</summary>
    public Estimate? Rate { get; internal init; }

    /// <summary>In the table of trials: the time that was compared, in words.</summary>
    public string? Period { get; internal init; }
}

/// <summary>One table of a <see cref="SafetySummary"/>.</summary>
/// <param name="Name">One of trials, overview, serious, severe, withdrawn, common, groups, subgroups and all-exposure.</param>
/// <param name="Rows">Its rows, in the order in which they are shown.</param>
public sealed record SafetyTable(string Name, IReadOnlyList<SafetyRow> Rows)
{
    /// <summary>What its rows leave out.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];
}
