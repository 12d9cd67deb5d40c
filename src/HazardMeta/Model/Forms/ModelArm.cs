using HazardMeta.Data;

namespace HazardMeta.Model;

/// <summary>
/// An arm as the model takes it: in one form of evidence, and in the model's time. An <see cref="Arm"/> holds all that a trial
/// reports, and each kind of these holds only what its own likelihood uses. The kinds are <see cref="CountedArm"/>,
/// <see cref="TimedArm"/>, <see cref="ExposedArm"/>, <see cref="RatioArm"/> and <see cref="PatientArm"/>, each in the file of its <see cref="Form"/>.
/// </summary>
/// <param name="Patients">n; 0 if it is unknown.</param>
internal abstract record ModelArm(int Patients)
{
    /// <summary>y, where its likelihood has that count.</summary>
    public int? Events { get; init; }

    /// <summary>The bound on y, likewise. An unknown y beside a bounded one has n for its bound.</summary>
    public int? EventsAtMost { get; init; }

    /// <summary>z, likewise.</summary>
    public int? Leavers { get; init; }

    /// <summary>m, likewise.</summary>
    public int? FatalEvents { get; init; }

    /// <summary>τ; 1 in a form that has no use for it.</summary>
    public double FollowUp { get; init; } = 1;

    public Dose? Dose { get; init; }

    /// <summary>x, its dose over its treatment's usual one.</summary>
    public double RelativeDose { get; init; } = 1;

    /// <summary>The time for which its patients were followed, as planned or else on average; null if it is not known.</summary>
    public abstract double? Length { get; }

    /// <summary>The events that it is known to have had, whether or not its likelihood has them as a count.</summary>
    public virtual int? KnownEvents => Events;

    /// <summary>Whether it is known to have had an event.</summary>
    public virtual bool ShowsEvents => (KnownEvents ?? FatalEvents) > 0;

    /// <summary>Whether y is known or bounded.</summary>
    public bool TellsOfEvents => (Events ?? EventsAtMost) is not null;

    public bool ReportsAnything => TellsOfEvents || Leavers is not null || FatalEvents is not null;

    /// <summary>Whether its bound rules anything out.</summary>
    public bool IsBounded => EventsAtMost < Patients;

    /// <summary>y for a crude rate, which takes a bounded one at half its bound.</summary>
    public double? RoughEvents => IsBounded ? EventsAtMost / 2.0 : Events;

    /// <summary>The leavers who did not die of the event: z − m, or z where m is unknown.</summary>
    public int? DropOuts => Leavers - (FatalEvents ?? 0);

    /// <summary>For a sampler's first guess: a bound is much like no events among correspondingly fewer patients.</summary>
    public ModelArm StandIn => EventsAtMost is { } bound ? this with { Events = 0, Patients = Math.Max(1, Patients / (bound + 1)) } : this;

    /// <summary>The likelihood of what it reports. Where a trial has one for all its arms, the first arm gives it.</summary>
    public abstract Form? FormIn(PlacedArm[] trial, int place);

    /// <summary>Its log cumulative hazard less log λ. That is log R(τ), unless the form says otherwise.</summary>
    public virtual double LogTime(Timing timing) =>
        timing.Pieces is null ? timing.Shape * Math.Log(FollowUp) : Math.Log(timing.Elapsed(FollowUp));

    /// <summary>b = μτ, its cumulative drop-out hazard by its own figures.</summary>
    public virtual double OwnDropout(Timing timing) => 0;

    /// <summary>Its time at risk, were it not for the events.</summary>
    public virtual double TimeAtRisk(Timing timing) => Patients * timing.Elapsed(FollowUp);

    /// <summary>What a crude rate divides by.</summary>
    public virtual double CrudeTime(Timing timing) => TimeAtRisk(timing);

    /// <summary>Its treatment's name, with any dose.</summary>
    public string Label(string treatment) => Dose is null ? treatment : $"{treatment} {Dose}";
}

/// <summary>An arm of a trial that tells only how its arms compare. Its baseline and its drop-out cancel.</summary>
/// <param name="Patients">n; 0 if it is unknown.</param>
/// <param name="Estimate">A normal estimate of its log hazard, up to a level that its trial's arms share.</param>
internal abstract record ContrastArm(int Patients, ReportedRatio Estimate) : ModelArm(Patients)
{
    public override double LogTime(Timing timing) => 0;
}
