using HazardMeta.Data;
using HazardMeta.Model;

namespace HazardMeta.Analysis;

/// <summary>The trials that an analysis admits, each in one form. Two treatments are a small network, whose treatment 0 is the control.</summary>
/// <param name="Settings">The settings, with the anchor and the kind of borrowing decided.</param>
/// <param name="Treatments">The control or the reference, then the others.</param>
/// <param name="Trials">The trials, in the order of the data.</param>
/// <param name="TimeUnit">The unit of the data's times, if it is known.</param>
/// <param name="Warnings">What was assumed in preparing the data, and what was set aside.</param>
internal sealed record Intake(
    AnalysisSettings Settings,
    string[] Treatments,
    FormedTrial[] Trials,
    TimeUnit? TimeUnit,
    IReadOnlyList<Notice> Warnings
)
{
    /// <summary>The admitted data, if they were given as one comparison.</summary>
    public TrialSet? Comparison { get; init; }

    /// <summary>The admitted data, if they were given as a network.</summary>
    public TrialNetwork? Network { get; init; }

    /// <summary>By treatment, null for one without doses; empty if none has any.</summary>
    public DoseRange?[] Doses { get; init; } = [];

    /// <summary>Whether the data give no time at all, so that all arms count as followed equally.</summary>
    public bool HasNoTimes =>
        TimeUnit is null
        && Trials.SelectMany(trial => trial.Arms).All(item => item.Arm is { FollowUp: 1 } and not (ExposedArm or TimedArm));

    public Links Links => new(Treatments.Length, Trials.Select(trial => trial.Arms.Select(arm => arm.Treatment)));

    /// <summary>The admitted arms, as they were given.</summary>
    public IEnumerable<Arm> Arms => Network?.Arms ?? Comparison!.Arms;

    /// <summary>Those of one treatment.</summary>
    public Arm[] ArmsUnder(int treatment) =>
        Network?.Under(Treatments[treatment]) ?? [.. Comparison!.Trials.Select(trial => treatment == 0 ? trial.Control : trial.Treatment)];

    /// <summary>The same trials under other settings, whose subset is not taken again.</summary>
    public Intake Under(AnalysisSettings settings) =>
        settings with { Include = [], Exclude = [] } is var whole && Comparison is not null
            ? ComparisonIntake.Of(Comparison, whole)
            : NetworkIntake.Of(Network!, whole, Treatments[0]);
}
